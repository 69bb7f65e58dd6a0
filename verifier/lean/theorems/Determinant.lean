/-! ## Determinants: linear in each row, and alternating in rows and in columns -/

namespace Proof

/-- A row has an entry in each column. -/
abbrev Row := Nat → Rat

/-- The row that stands for label a. -/
def unit (a : Nat) : Row := fun j => if j = a then 1 else 0

/-- `det`, for rows that are functions. It is 0 unless the matrix is square. -/
def Det : List Row → List Nat → Rat
  | [], columns => if columns = [] then 1 else 0
  | x :: rows, columns => expand (fun k rest => x k * Det rows rest) columns

theorem expand_eq_sum (g : Nat → List Nat → Rat) {l : List Nat} (nodup : l.Nodup) :
    expand g l = ∑ k ∈ l, (-1) ^ l.idxOf k * g k (l.erase k) := by
  induction l generalizing g with
  | nil => rfl
  | cons a l ih =>
    obtain ⟨fresh, nodup⟩ := List.nodup_cons.mp nodup
    have later : ∑ k ∈ l, (-1) ^ (a :: l).idxOf k * g k ((a :: l).erase k)
        = -1 * ∑ k ∈ l, (-1) ^ l.idxOf k * g k (a :: l.erase k) := by
      rw [mul_sum]
      refine sum_congr fun k member => ?_
      have : (a == k) = false := beq_false_of_ne fun same => fresh (same ▸ member)
      simp [List.idxOf_cons, this, Rat.pow_succ]; grind
    rw [expand, ih _ nodup, List.map_cons, List.sum_cons, later]
    simp; grind

theorem det_eq_Det {rows : List Point} {columns : List Nat} (nodup : columns.Nodup)
    (square : rows.length = columns.length) : det rows columns = Det (rows.map coordinate) columns := by
  induction rows generalizing columns with
  | nil => simp [det, Det, List.eq_nil_of_length_eq_zero square.symm]
  | cons x rows ih =>
    rw [det, List.map_cons, Det, expand_eq_sum _ nodup]
    refine sum_congr fun k member => ?_
    rw [ih (nodup.erase k) (by simp [member, ← square]), Rat.mul_assoc]

theorem Det_rows_alternating (columns : List Nat) : Alternating (Det · columns) := by
  intro p x y q
  induction p generalizing columns with
  | nil =>
    simp only [List.nil_append, Det, ← expand_mul]
    rw [expand_twice]
    congr 2; funext a r; congr 1; funext b s; grind
  | cons z p ih =>
    have := expand_mul (-1) (fun k r => z k * Det (p ++ y :: x :: q) r) columns
    simp only [Rat.neg_mul, Rat.one_mul] at this
    simp only [List.cons_append, Det, ih, Rat.mul_neg, this]

theorem Det_columns_alternating (rows : List Row) : Alternating (Det rows) := by
  induction rows with
  | nil => intro p a b q; simp [Det]
  | cons x rows ih => exact expand_alternating fun k p a b q => by rw [← Rat.mul_neg, ← ih]

theorem Det_linear {α : Type} (p q : List Row) (columns : List Nat) (l : List α) (x : α → Row) (c : Rat) :
    Det (p ++ (fun j => c * ∑ a ∈ l, x a j) :: q) columns = c * ∑ a ∈ l, Det (p ++ x a :: q) columns := by
  simp only [(Det_rows_alternating columns).move p, ← mul_sum, Det, ← expand_sum, ← expand_mul]
  congr 1; funext k r
  simp only [← mul_sum, Rat.mul_comm (x _ k)]; grind

/-- Entries matter only in the given columns, whatever these are called. -/
theorem Det_rename {α : Type} {l : List α} {x y : α → Row} {columns : List Nat} (σ : Nat → Nat)
    (same : ∀ a ∈ l, ∀ j ∈ columns, x a (σ j) = y a j) :
    Det (l.map x) (columns.map σ) = Det (l.map y) columns := by
  induction l generalizing columns with
  | nil => simp only [List.map_nil, Det, List.map_eq_nil_iff]
  | cons a l ih =>
    simp only [List.map_cons, Det, expand_map]
    refine expand_congr fun k r perm => ?_
    rw [same a (.head _) k (perm.subset (.head _)),
      ih fun b hb j hj => same b (.tail _ hb) j (perm.subset (.tail _ hj))]

theorem Det_congr {l : List Nat} {x y : Nat → Row} {columns : List Nat}
    (same : ∀ a ∈ l, ∀ j ∈ columns, x a j = y a j) : Det (l.map x) columns = Det (l.map y) columns := by
  simpa using Det_rename id same

theorem Det_first_column (rows : List Row) (k : Nat) (columns : List Nat) :
    Det rows (k :: columns) = expand (fun x rest => x k * Det rest columns) rows := by
  induction rows generalizing columns with
  | nil => simp [Det, expand]
  | cons x rows ih =>
    simp only [Det, expand, ih, ← expand_mul]
    rw [expand_comm]
    congr 2; funext a r; congr 1; funext b s; grind

/-- The expansion along a column that vanishes in all rows but the last. -/
theorem Det_last_entry {rows : List Row} {k : Nat} (zero : ∀ x ∈ rows, x k = 0) (q : Row)
    (columns : List Nat) :
    Det (rows ++ [q]) (k :: columns) = (-1) ^ rows.length * (q k * Det rows columns) := by
  rw [Det_first_column, expand_concat, expand_zero, Rat.zero_add]
  exact fun x r perm => by rw [zero x (perm.subset (.head _)), Rat.zero_mul]

/-- Below rows that vanish in column k, only a row's entry in that column counts. -/
theorem Det_last_row {rows : List Row} {k : Nat} {columns : List Nat} (member : k ∈ columns)
    (zero : ∀ x ∈ rows, x k = 0) (q : Row) :
    Det (rows ++ [q]) columns = q k * Det (rows ++ [unit k]) columns := by
  obtain ⟨ε, _, sign⟩ := exists_sign (List.perm_cons_erase member)
  simp only [sign _ (Det_columns_alternating _), Det_last_entry zero, unit, if_true]; grind

theorem Det_corner {rows : List Row} {n : Nat} (square : rows.length = n) (zero : ∀ x ∈ rows, x (n + 1) = 0) :
    Det (rows ++ [unit (n + 1)]) (upTo (n + 1)) = Det rows (upTo n) := by
  rw [upTo_succ, (Det_columns_alternating _).move, Det_last_entry zero, ← Rat.mul_assoc]
  simp [square, sign_squared, unit]

/-- Among rows that sum to 1, putting q in the place of each in turn gives parts that add up to the whole. -/
theorem Det_split {rows : List Row} {q : Row} {columns : List Nat}
    (sums : ∀ x ∈ rows ++ [q], ∑ k ∈ columns, x k = 1) :
    Det rows columns = -(-1) ^ rows.length * expand (fun _ rest => Det (rest ++ [q]) columns) rows := by
  have zero : expand (fun _ rest => Det rest columns) (rows ++ [q]) = 0 := by
    rw [expand_congr (h := fun x rest => ∑ k ∈ columns, x k * Det rest columns), expand_sum]
    · refine sum_zero fun k member => ?_
      rw [← Det_first_column, (Det_columns_alternating _).repeated (by simp [member])]
    · intro x rest perm
      simp only [Rat.mul_comm (x _), ← mul_sum, sums x (perm.subset (.head _)), Rat.mul_one]
  have := sign_squared rows.length
  rw [expand_concat] at zero; grind

theorem Det_whole {rows : List Row} (whole : ∀ x ∈ rows, ∀ k, Whole (x k)) {columns : List Nat}
    (nodup : columns.Nodup) : Whole (Det rows columns) := by
  induction rows generalizing columns with
  | nil => rw [Det]; split; exact ⟨1, rfl⟩; exact ⟨0, rfl⟩
  | cons x rows ih =>
    rw [Det, expand_eq_sum _ nodup]
    exact .sum fun k _ => .mul ⟨(-1) ^ columns.idxOf k, by simp⟩
      (.mul (whole x (.head _) k) (ih (fun y h => whole y (.tail _ h)) (nodup.erase k)))

theorem unit_whole (a j : Nat) : Whole (unit a j) := by
  rw [unit]; split; exact ⟨1, rfl⟩; exact ⟨0, rfl⟩

theorem sum_unit {n a : Nat} (member : a ∈ upTo n) : ∑ j ∈ upTo n, unit a j = 1 := by
  exact (sum_single (nodup_upTo n) member fun _ _ other => if_neg other).trans (if_pos rfl)

/-- The share of each label in a list. -/
def share (A : List Nat) : Row := fun j => (A.length : Rat)⁻¹ * ∑ a ∈ A, unit a j

theorem length_ne_zero {α : Type} {l : List α} (h : l ≠ []) : (l.length : Rat) ≠ 0 := by simpa using h

theorem sum_share {n : Nat} {A : List Nat} (nonempty : A ≠ []) (labels : ∀ a ∈ A, a ∈ upTo n) :
    ∑ j ∈ upTo n, share A j = 1 := by
  simp only [share]
  rw [← mul_sum, sum_comm, sum_congr fun a h => sum_unit (labels a h), sum_const, Rat.mul_one,
    Rat.inv_mul_cancel _ (length_ne_zero nonempty)]

theorem Det_share (p q : List Row) (columns : List Nat) {A : List Nat} (nonempty : A ≠ []) :
    ∑ a ∈ A, Det (p ++ unit a :: q) columns = A.length * Det (p ++ share A :: q) columns := by
  unfold share
  rw [Det_linear, ← Rat.mul_assoc, Rat.mul_inv_cancel _ (length_ne_zero nonempty), Rat.one_mul]

/-- The centre of the standard simplex. -/
def centre (n : Nat) : Row := share (upTo n)

theorem centre_eq {n j : Nat} (member : j ∈ upTo n) : centre n j = (n : Rat)⁻¹ := by
  rw [centre, share, sum_single (g := (unit · j)) (nodup_upTo n) member fun _ _ h => if_neg h.symm]
  simp [unit]

theorem sum_centre {n : Nat} (h : 1 ≤ n) : ∑ j ∈ upTo n, centre n j = 1 :=
  sum_share (upTo_ne_nil h) fun _ h => h

end Proof
