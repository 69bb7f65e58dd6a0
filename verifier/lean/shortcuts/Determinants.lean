/-! Determinants, on the integer rows that a common denominator D gives. An integer is held as the
difference of two natural numbers, and the columns that are spent as bits. -/

def scaled (D : Nat) (c : Rat) : Nat := Nat.mul c.num.natAbs (Nat.div D c.den)

def alternate (columns : List Nat) (factor : Nat → Nat) (rest : Nat → Nat × Nat) : Nat × Nat :=
  columns.rec (0, 0) fun k _ sum => (factor k).rec (sum.2, sum.1) fun m _ =>
    (Nat.add (Nat.mul m.succ (rest k).1) sum.2, Nat.add (Nat.mul m.succ (rest k).2) sum.1)

def difference (p : Nat × Nat) : Int := Int.subNatNat p.1 p.2

theorem alternate_eq {columns : List Nat} {factor rest} {x y : Nat → Rat} {C : Rat} (nodup : columns.Nodup)
    (term : ∀ k, (factor k : Rat) * difference (rest k) = x k * y k * C) (i : Nat) (place : Nat → Nat)
    (placed : ∀ k ∈ columns, place k = columns.idxOf k + i) :
    (∑ k ∈ columns, (-1) ^ place k * x k * y k) * C
      = (-1) ^ i * difference (alternate columns factor rest) := by
  induction columns generalizing i with
  | nil => exact (Rat.zero_mul _).trans (Rat.mul_zero _).symm
  | cons k columns ih =>
    obtain ⟨fresh, nodup⟩ := List.nodup_cons.mp nodup
    obtain ⟨first, placed⟩ := List.forall_mem_cons.mp placed
    have step : difference (alternate (k :: columns) factor rest)
        = factor k * difference (rest k) - difference (alternate columns factor rest) := by
      have : alternate (k :: columns) factor rest =
          (factor k * (rest k).1 + (alternate columns factor rest).2,
            factor k * (rest k).2 + (alternate columns factor rest).1) := by
        dsimp only [alternate]
        cases factor k with
        | zero => rw [Nat.zero_mul, Nat.zero_mul, Nat.zero_add, Nat.zero_add]; rfl
        | succ m => rfl
      have regroup (a b c d : Int) : a + d - (b + c) = a - b - (c - d) := by
        rw [← Int.sub_sub, Int.sub_eq_add_neg (b := c - d), Int.neg_sub, ← Int.add_sub_assoc]
        exact congrArg (· - c) (Int.add_right_comm a d (-b))
      simp only [this, difference, Int.subNatNat_eq_coe, Int.mul_sub, Int.natCast_add, Int.natCast_mul]
      exact regroup ..
    have ih := ih nodup (i + 1) fun j m => by
      rw [placed j m, List.idxOf_cons, beq_false_of_ne fun same : k = j => fresh (same ▸ m)]
      exact Nat.add_right_comm ..
    rw [List.map_cons, List.sum_cons, Rat.add_mul, ih, first, List.idxOf_cons_self, Nat.zero_add, step,
      Rat.intCast_sub, Rat.intCast_mul, Rat.intCast_natCast, term]
    simp only [Rat.pow_succ, Rat.sub_eq_add_neg, Rat.mul_add, Rat.mul_assoc, Rat.neg_mul, Rat.one_mul]

def unspent (T : Triangulation) (spent : Nat) : List Nat := keep (upTo T.n) fun k => !spent.testBit k

def minor (T : Triangulation) (D : Nat) (s : Simplex) : Nat → Nat × Nat :=
  s.rec (fun _ => (1, 0)) fun v _ rest spent =>
    alternate (unspent T spent) (fun k => entry (pointOf T v) 0 (Nat.sub k 1) (scaled D))
      fun k => forced (Nat.lor (Nat.pow 2 k) spent) rest

theorem minor_eq {T : Triangulation} {D : Nat}
    (whole : ∀ x ∈ T.vertices, ∀ c ∈ x, scaled D c = c * D) (s spent) :
    det (s.map T.point) (unspent T spent) * D ^ s.length = difference (minor T D s spent) := by
  have getD {α : Type} {P : α → Prop} {l : List α} {d} (all : ∀ a ∈ l, P a) (default : P d) (i) :
      P (l.getD i d) := by
    rw [List.getD_eq_getElem?_getD]
    cases found : l[i]? with
    | none => exact default
    | some a => exact all a (List.mem_of_getElem? found)
  have row (v k) : scaled D (coordinate (T.point v) k) = coordinate (T.point v) k * D :=
    getD (getD whole (List.forall_mem_nil _) v) ((congrArg _ (Nat.zero_mul _)).trans (Rat.zero_mul _).symm) _
  induction s generalizing spent with
  | nil => exact (Rat.one_mul _).trans (Rat.pow_zero _)
  | cons v s ih =>
    have nodup : (unspent T spent).Nodup := by
      rw [unspent, keep_eq]; exact List.Pairwise.filter _ (List.nodup_range' 1)
    refine (alternate_eq nodup (fun k => ?_) 0 _ fun _ _ => rfl).trans
      (by rw [Rat.pow_zero]; exact Rat.one_mul _)
    have : (unspent T spent).erase k = unspent T (Nat.lor (Nat.pow 2 k) spent) := by
      rw [nodup.erase_eq_filter, unspent, unspent, keep_eq, keep_eq, List.filter_filter]
      refine List.filter_congr fun j _ => ?_
      rw [testBit_insert, Bool.not_or, decide_eq_decide.mpr eq_comm]; rfl
    rw [entry_eq, forced_eq, ← point_fast]
    refine (congr (congrArg HMul.hMul (row v k)) (ih _).symm).trans ?_
    rw [← this, List.length_cons, Rat.pow_succ]
    simp only [Rat.mul_assoc, Rat.mul_comm D]

/-- What a scaled volume z says of the volume q. -/
theorem of_scaled {q C : Rat} {z : Int} (positive : 0 < C) (h : q * C = z) (nonzero : z ≠ 0) :
    q ≠ 0 ∧ q.num.sign = z.sign ∧ q.abs * C = z.natAbs := by
  refine ⟨fun zero => nonzero (Rat.intCast_eq_zero_iff.mp (by rw [← h, zero, Rat.zero_mul])), ?_⟩
  rw [← Rat.intCast_natCast]
  rcases Int.lt_or_gt_of_ne nonzero with sign | sign
  · have : q < 0 := (Rat.mul_neg_iff_of_pos_right positive).mp (h ▸ Rat.intCast_neg_iff.mpr sign)
    rw [Int.sign_eq_neg_one_of_neg sign, Rat.abs_of_nonpos (Rat.le_of_lt this), Rat.neg_mul, h,
      Int.ofNat_natAbs_of_nonpos (Int.le_of_lt sign)]
    exact ⟨Int.sign_eq_neg_one_of_neg (Int.not_le.mp (mt Rat.num_nonneg.mp (Rat.not_le.mpr this))), rfl⟩
  · have : 0 < q := (Rat.mul_pos_iff_of_pos_right positive).mp (h ▸ Rat.intCast_pos.mpr sign)
    rw [Int.sign_eq_one_of_pos sign, Rat.abs_of_nonneg (Rat.le_of_lt this), h,
      Int.natAbs_of_nonneg (Int.le_of_lt sign)]
    exact ⟨Int.sign_eq_one_of_pos (Int.lt_iff_le_and_ne.mpr ⟨Rat.num_nonneg.mpr (Rat.le_of_lt this),
      fun zero => Rat.ne_of_lt this (Rat.num_eq_zero.mp zero.symm).symm⟩), rfl⟩

theorem sum_eq_one {α : Type} {l : List α} {q : α → Rat} {m : α → Nat} {C : Nat} (positive : 0 < C)
    (each : ∀ a ∈ l, q a * C = m a) (all : Nat.beq (tally l m) C) : ∑ a ∈ l, q a = 1 := by
  have : (∑ a ∈ l, q a) * C = tally l m := by
    clear all
    induction l with
    | nil => exact Rat.zero_mul _
    | cons a l ih =>
      obtain ⟨first, each⟩ := List.forall_mem_cons.mp each
      exact (Rat.add_mul ..).trans ((congr (congrArg _ first) (ih each)).trans (Rat.natCast_add ..).symm)
  have nonzero := (Rat.ne_of_lt (Rat.natCast_pos.mpr positive)).symm
  rw [← Rat.mul_div_cancel nonzero (a := List.sum _), this, Nat.eq_of_beq_eq_true all]
  exact Rat.mul_inv_cancel _ nonzero
