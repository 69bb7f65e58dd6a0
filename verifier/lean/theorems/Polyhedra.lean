/-! ## Fourier–Motzkin: piecewise linear conditions that can nearly be met can be met, in the rationals -/

namespace Proof.Cakes
open Classical
variable {n : Nat} {g h : (Nat → Rat) → Rat} {P Q : (Nat → Rat) → Prop}

/-- A constant, and a coefficient for each variable. -/
abbrev Form := Rat × (Nat → Rat)
def Form.at (r : Form) (n : Nat) (x : Nat → Rat) : Rat := r.1 + ∑ i ∈ List.range n, r.2 i * x i
def Form.mix (a : Rat) (r : Form) (b : Rat) (s : Form) : Form :=
  (a * r.1 + b * s.1, fun i => a * r.2 i + b * s.2 i)

theorem Form.at_zero (r : Form) (x) : r.at 0 x = r.1 := Rat.add_zero _

theorem Form.at_succ (r : Form) (n x) : r.at (n + 1) x = r.at n x + r.2 n * x n := by
  simp [Form.at, List.range_succ, Rat.add_zero, Rat.add_assoc]

theorem Form.at_mix (a r b s n x) : (Form.mix a r b s).at n x = a * r.at n x + b * s.at n x := by
  induction n with
  | zero => simp only [at_zero, mix]
  | succ n ih => simp only [at_succ, ih]; simp only [mix]; grind

def Solves (n : Nat) (rows : List Form) (x : Nat → Rat) : Prop := ∀ r ∈ rows, r.at n x ≤ 0

theorem separate {lows highs : List Rat} (ordered : ∀ a ∈ lows, ∀ b ∈ highs, a ≤ b) :
    ∃ v, (∀ a ∈ lows, a ≤ v) ∧ ∀ b ∈ highs, v ≤ b := by
  induction lows with
  | nil => exact ⟨highs.foldr min 0, nofun, by clear ordered; induction highs <;> grind⟩
  | cons a lows ih =>
    obtain ⟨v, _⟩ := ih fun a h => ordered a (.tail _ h)
    have := ordered a (.head _)
    exact ⟨max a v, by clear ih ordered; grind⟩

/-- The last variable can be eliminated. -/
theorem eliminate (n : Nat) (rows : List Form) : ∃ fewer, (∀ x, Solves (n + 1) rows x → Solves n fewer x) ∧
    ∀ x, Solves n fewer x → ∃ v, Solves (n + 1) rows fun i => if i = n then v else x i := by
  let lows := rows.filter (·.2 n < 0); let highs := rows.filter (0 < ·.2 n)
  let root (x) (r : Form) := -(r.2 n)⁻¹ * r.at n x
  have factor {r : Form} (h : r.2 n ≠ 0) (x v) : r.at n x + r.2 n * v = r.2 n * (v - root x r) := by grind
  have low {r : Form} (h : r.2 n < 0) (x v) : r.at n x + r.2 n * v ≤ 0 ↔ root x r ≤ v := by
    have := Rat.mul_neg_iff_of_pos_left (a := -r.2 n) (b := v - root x r) (Rat.neg_lt_neg h)
    rw [factor (Rat.ne_of_lt h)]; clear factor; generalize root x r = y at *; grind
  have high {r : Form} (h : 0 < r.2 n) (x v) : r.at n x + r.2 n * v ≤ 0 ↔ v ≤ root x r := by
    rw [factor (Rat.ne_of_gt h), ← Rat.not_lt, Rat.mul_pos_iff_of_pos_left h, ← Rat.lt_iff_sub_pos,
      Rat.not_lt]
  let fewer := rows.filter (·.2 n = 0) ++
    lows.flatMap fun r => highs.map fun s => .mix (-(r.2 n)⁻¹) r (s.2 n)⁻¹ s
  have says (x) : Solves n fewer x ↔ (∀ r ∈ rows, r.2 n = 0 → r.at n x ≤ 0) ∧
      ∀ r ∈ lows, ∀ s ∈ highs, root x r ≤ root x s := by
    simp only [Solves, fewer, List.forall_mem_append, List.forall_mem_filter, List.forall_mem_flatMap,
      List.forall_mem_map, Form.at_mix, decide_eq_true_eq, root, Rat.add_le_iff_le_sub, Rat.sub_eq_add_neg,
      Rat.zero_add, Rat.neg_mul]
  simp only [lows, highs, List.forall_mem_filter, decide_eq_true_eq] at says
  refine ⟨fewer, fun x solves => ?_, fun x solves => ?_⟩
  · simp only [Solves, Form.at_succ] at solves
    refine (says x).mpr ⟨fun r hr zero => by simpa [zero, Rat.add_zero] using solves r hr,
      fun r hr neg s hs pos => ?_⟩
    exact Rat.le_trans ((low neg ..).mp (solves r hr)) ((high pos ..).mp (solves s hs))
  obtain ⟨flat, ordered⟩ := (says x).mp solves
  obtain ⟨v, above, below⟩ := separate (lows := lows.map (root x)) (highs := highs.map (root x))
    (by simpa only [lows, highs, List.forall_mem_map, List.forall_mem_filter,
      decide_eq_true_eq] using ordered)
  refine ⟨v, fun r hr => ?_⟩
  have same : r.at n (fun i => if i = n then v else x i) = r.at n x :=
    congrArg (r.1 + ·) (sum_congr fun i hi => by simp only [Nat.ne_of_lt (List.mem_range.mp hi), if_false])
  rw [Form.at_succ, same, if_pos rfl]
  rcases Std.lt_trichotomy (r.2 n) 0 with h | h | h
  · exact (low h ..).mpr (above _ (List.mem_map_of_mem (by simp [lows, hr, h])))
  · simpa [h, Rat.add_zero] using flat r hr h
  · exact (high h ..).mpr (below _ (List.mem_map_of_mem (by simp [highs, hr, h])))

/-- Variable 0 is the error. It can be made as small as we please. -/
def Nearly (P : (Nat → Rat) → Prop) : Prop := ∀ δ, 0 < δ → ∃ x, P x ∧ 0 ≤ x 0 ∧ x 0 ≤ δ

theorem solves_exactly {rows} (nearly : Nearly (Solves (n + 1) rows)) :
    ∃ x, Solves (n + 1) rows x ∧ x 0 = 0 := by
  induction n generalizing rows with
  | zero =>
    refine ⟨fun _ => 0, fun r hr => Rat.not_lt.mp fun positive => ?_, rfl⟩
    simp only [Form.at_succ, Form.at_zero, Rat.mul_zero, Rat.add_zero] at positive
    have room : 0 < (r.2 0).abs + 1 := by have := @Rat.abs_nonneg (r.2 0); clear nearly; grind
    obtain ⟨x, solves, nonneg, small⟩ := nearly (r.1 / 2 / ((r.2 0).abs + 1))
      (Rat.mul_pos (by clear nearly; grind) (Rat.inv_pos.mpr room))
    have row := solves r hr
    have small := Rat.mul_le_mul_of_nonneg_right small (Rat.le_of_lt room)
    have := Rat.mul_le_mul_of_nonneg_right (abs_le.mp (Rat.le_refl (a := (r.2 0).abs))).2 nonneg
    rw [Rat.div_mul_cancel (Rat.ne_of_gt room)] at small
    rw [Form.at_succ, Form.at_zero] at row; clear nearly; grind
  | succ n ih =>
    obtain ⟨fewer, project, extend⟩ := eliminate (n + 1) rows
    obtain ⟨x, solves, exact⟩ := ih fun δ h => (nearly δ h).imp fun x => And.imp_left (project x)
    obtain ⟨v, solves⟩ := extend x solves
    exact ⟨_, solves, exact⟩

/-- A finite union of closed polyhedra, in the first n variables. -/
inductive Polyhedral (n : Nat) : ((Nat → Rat) → Prop) → Prop
  | rows (rows) : Polyhedral n (Solves n rows)
  | or {P Q : (Nat → Rat) → Prop} : Polyhedral n P → Polyhedral n Q → Polyhedral n fun x => P x ∨ Q x

theorem Polyhedral.exactly (hP : Polyhedral (n + 1) P) (nearly : Nearly P) : ∃ x, P x ∧ x 0 = 0 := by
  induction hP with
  | rows => exact solves_exactly nearly
  | @or P Q _ _ left right =>
    by_cases h : Nearly P
    · exact (left h).imp fun _ => And.imp_left .inl
    refine (right fun δ _ => byContradiction fun _ => h fun ε _ => ?_).imp fun _ => And.imp_left .inr
    obtain ⟨x, _⟩ := nearly (min δ ε) (by grind)
    exact ⟨x, by grind⟩

theorem Polyhedral.congr (hP : Polyhedral n P) (same : ∀ x, P x ↔ Q x) : Polyhedral n Q :=
  funext (fun x => propext (same x)) ▸ hP

theorem Polyhedral.const (S : Prop) : Polyhedral n fun _ => S := by
  by_cases h : S
  · exact (rows []).congr (by simp [Solves, h])
  · exact (rows [(1, fun _ => 0)]).congr (by simp +decide [Solves, h, Form.at, sum_const, Rat.add_zero])

theorem Polyhedral.and (hP : Polyhedral n P) (hQ : Polyhedral n Q) : Polyhedral n fun x => P x ∧ Q x := by
  induction hP with
  | or _ _ left right => exact (left.or right).congr fun _ => or_and_right.symm
  | rows first => induction hQ with
    | or _ _ left right => exact (left.or right).congr fun _ => and_or_left.symm
    | rows second => exact (rows (first ++ second)).congr fun _ => List.forall_mem_append

theorem Polyhedral.all {α : Type} {P : α → (Nat → Rat) → Prop} {l : List α}
    (each : ∀ a ∈ l, Polyhedral n (P a)) : Polyhedral n fun x => ∀ a ∈ l, P a x := by
  induction l with
  | nil => exact (const True).congr (by simp)
  | cons a l ih => exact ((each a (.head _)).and (ih fun b h => each b (.tail _ h))).congr (by simp)

theorem Polyhedral.any {α : Type} {P : α → (Nat → Rat) → Prop} (l : List α)
    (each : ∀ a, Polyhedral n (P a)) : Polyhedral n fun x => ∃ a ∈ l, P a x := by
  induction l with
  | nil => exact (const False).congr (by simp)
  | cons a l ih => exact ((each a).or ih).congr (by simp)

theorem Polyhedral.perm {α : Type} {P : List α → (Nat → Rat) → Prop} (l : List α)
    (each : ∀ m, Polyhedral n (P m)) : Polyhedral n fun x => ∃ m, m.Perm l ∧ P m x := by
  have finite (length : Nat) : ∃ all : List (List α), ∀ m, m.length = length → m ⊆ l → m ∈ all := by
    induction length with
    | zero => exact ⟨[[]], by simp⟩
    | succ _ ih =>
      obtain ⟨all, has⟩ := ih
      exact ⟨l.flatMap fun a => all.map (a :: ·), fun | a :: m, _, _ => by simp_all⟩
  obtain ⟨all, has⟩ := finite l.length
  exact (any all fun m => (const (m.Perm l)).and (each m)).congr fun x =>
    exists_congr fun m => and_iff_right_of_imp fun h => has m h.1.length_eq h.1.subset

/-- g is piecewise linear: it can stand wherever any linear form can. -/
def Piecewise (n : Nat) (g : (Nat → Rat) → Rat) : Prop := ∀ P : Rat → (Nat → Rat) → Prop,
  (∀ r : Form, Polyhedral n fun x => P (r.at n x) x) → Polyhedral n fun x => P (g x) x

theorem Piecewise.form (r : Form) (same : ∀ x, r.at n x = g x) : Piecewise n g :=
  fun _ each => funext same ▸ each r

theorem Piecewise.const (c : Rat) : Piecewise n fun _ => c :=
  form (c, fun _ => 0) (by simp [Form.at, sum_const, Rat.add_zero])

theorem Piecewise.var {i : Nat} (hi : i < n) : Piecewise n (· i) :=
  form (0, fun j => if j = i then 1 else 0) fun x => by
    rw [Form.at, sum_single List.nodup_range (List.mem_range.mpr hi)] <;> simp +contextual [Rat.zero_add]

theorem Piecewise.pair (hg : Piecewise n g) (hh : Piecewise n h) (P : Rat → Rat → (Nat → Rat) → Prop)
    (each : ∀ r s : Form, Polyhedral n fun x => P (r.at n x) (s.at n x) x) :
    Polyhedral n fun x => P (g x) (h x) x :=
  hg (fun v x => P v (h x) x) fun r => hh (fun w x => P (r.at n x) w x) (each r)

theorem Piecewise.mix (hg : Piecewise n g) (hh : Piecewise n h) (a b : Rat) :
    Piecewise n fun x => a * g x + b * h x := fun P each =>
  hg.pair hh (fun v w => P (a * v + b * w)) fun r s => by simpa only [Form.at_mix] using each (.mix a r b s)

theorem Piecewise.add (hg : Piecewise n g) (hh : Piecewise n h) : Piecewise n fun x => g x + h x := by
  simpa using hg.mix hh 1 1

theorem Piecewise.sub (hg : Piecewise n g) (hh : Piecewise n h) : Piecewise n fun x => g x - h x := by
  simpa [Rat.sub_eq_add_neg, Rat.neg_mul] using hg.mix hh 1 (-1)

theorem Piecewise.mul (hg : Piecewise n g) (a : Rat) : Piecewise n fun x => a * g x := by
  simpa [Rat.add_zero] using hg.mix hg a 0

theorem Piecewise.le (hg : Piecewise n g) (hh : Piecewise n h) : Polyhedral n fun x => g x ≤ h x :=
  hg.pair hh (fun v w _ => v ≤ w) fun r s => (Polyhedral.rows [.mix 1 r (-1) s]).congr fun x => by
    simp only [Solves, List.forall_mem_singleton, Form.at_mix]; grind

theorem Piecewise.eq (hg : Piecewise n g) (hh : Piecewise n h) : Polyhedral n fun x => g x = h x :=
  ((hg.le hh).and (hh.le hg)).congr fun _ => Rat.le_antisymm_iff.symm

theorem Piecewise.max (hg : Piecewise n g) (hh : Piecewise n h) : Piecewise n fun x => max (g x) (h x) :=
  fun P each => (((hg.le hh).and (hh P each)).or ((hh.le hg).and (hg P each))).congr fun x => by
    clear each; grind

theorem Piecewise.min (hg : Piecewise n g) (hh : Piecewise n h) : Piecewise n fun x => min (g x) (h x) :=
  fun P each => (((hg.le hh).and (hg P each)).or ((hh.le hg).and (hh P each))).congr fun x => by
    clear each; grind

end Proof.Cakes
