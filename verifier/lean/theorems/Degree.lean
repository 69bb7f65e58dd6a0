/-! ## Degrees are volumes, and so are equal (Lemma 4.10) -/

namespace Proof

theorem parity_swap (p : List Nat) (a b : Nat) (q : List Nat) :
    parity (p ++ a :: b :: q) = -parity (p ++ b :: a :: q) := by
  induction p with
  | nil =>
    rcases Nat.lt_trichotomy a b with h | rfl | h
    · simp [parity, h, Nat.lt_asymm h, Nat.ne_of_lt h, Nat.ne_of_gt h, Int.pow_succ]; grind
    · simp [parity]
    · simp [parity, h, Nat.lt_asymm h, Nat.ne_of_lt h, Nat.ne_of_gt h, Int.pow_succ]; grind
  | cons c p ih =>
    have perm := (List.Perm.swap b a q).append_left p
    simp only [List.cons_append, parity, ih, perm.mem_iff, perm.countP_eq]
    split <;> simp [Int.mul_neg]

theorem parity_alternating : Alternating fun c => (parity c : Rat) := fun p a b q => by
  simp only [parity_swap p a b q, Rat.intCast_neg]

theorem parity_mod_two (c : List Nat) : parity c % 2 = if c.Nodup then 1 else 0 := by
  have odd (m : Nat) : (-1 : Int) ^ m % 2 = 1 := by
    induction m with
    | zero => rfl
    | succ m ih => rw [Int.pow_succ]; omega
  induction c with
  | nil => rfl
  | cons a c ih =>
    by_cases member : a ∈ c
    · simp [parity, member]
    · rw [parity, if_neg member, Int.mul_emod, odd, Int.one_mul, Int.emod_emod, ih]; simp [member]

theorem parity_of_sorted {c : List Nat} (sorted : c.Pairwise (· < ·)) :
    parity c = 1 ∧ Det (c.map unit) c = 1 := by
  induction c with
  | nil => exact ⟨rfl, rfl⟩
  | cons a c ih =>
    obtain ⟨least, sorted⟩ := List.pairwise_cons.mp sorted
    have fresh : a ∉ c := fun h => Nat.lt_irrefl a (least a h)
    have none : c.countP (· < a) = 0 := by simpa using fun b h => Nat.le_of_lt (least b h)
    refine ⟨by simp [parity, fresh, none, ih sorted], ?_⟩
    rw [List.map_cons, Det, expand, expand_zero, (ih sorted).2]
    · simp [unit]; grind
    · intro k r perm
      simp [unit, Nat.ne_of_gt (least k (perm.subset (.head _)))]

/-- The parity of n labels is the determinant of their rows. -/
theorem parity_eq_Det {n : Nat} {c : List Nat} (length : c.length = n) (labels : ∀ a ∈ c, a ∈ upTo n) :
    parity c = Det (c.map unit) (upTo n) := by
  have alternating := (Det_rows_alternating (upTo n)).map unit
  by_cases nodup : c.Nodup
  · obtain ⟨ε, _, sign⟩ := exists_sign (perm_of_subset nodup labels (by simp [length]))
    have := parity_of_sorted (c := upTo n) List.pairwise_lt_range'
    rw [sign _ parity_alternating, sign _ alternating, this.1, this.2]; rfl
  · rw [parity_alternating.repeated nodup, alternating.repeated nodup]

/-- The rows of a single-valued labeling. -/
def units (ℓ : Nat → Nat) : Nat → Row := fun v => unit (ℓ v)

/-- ℓ gives each vertex one of the labels 1 to n. -/
def InRange (T : Triangulation) (ℓ : Nat → Nat) : Prop := ∀ v < T.vertices.length, ℓ v ∈ upTo T.n

variable {T : Triangulation} {L : Labeling} {ℓ : Nat → Nat}

theorem InRange.sums (range : InRange T ℓ) : SumsToOne T (units ℓ) := fun v h => sum_unit (range v h)

theorem ideg_eq_total (T : Triangulation) (ℓ : Nat → Nat) :
    ideg T ℓ = total T.oriented fun s => parity (s.map ℓ) := by
  rw [ideg, cast_sum]; exact sum_congr fun _ _ => Rat.intCast_mul ..

theorem ideg_eq_vol (glued : Glued T) (range : InRange T ℓ) : ideg T ℓ = vol T (units ℓ) := by
  rw [ideg_eq_total]
  refine total_congr fun c member => ?_
  obtain ⟨length, _, vertices⟩ := glued.listed c member
  rw [parity_eq_Det (n := T.n) (by simpa) (List.forall_mem_map.mpr fun v h => range v (vertices v h)),
    List.map_map]; rfl

theorem bdegOn_eq_cones (glued : Glued T) (range : InRange T ℓ) {part : Chain}
    (subset : ∀ c ∈ part, c ∈ T.boundary) :
    bdegOn T.n part ℓ = total part (cone T.n (units ℓ) (centre T.n)) := by
  rw [bdegOn, cast_sum, Rat.div_def, Rat.mul_comm, mul_sum]
  refine sum_congr fun c member => ?_
  obtain ⟨length, _, vertices⟩ := glued.face (subset c member)
  have each (j) (hj : j ∈ upTo T.n) :
      parity (c.2.map ℓ ++ [j]) = Det (c.2.map (units ℓ) ++ [unit j]) (upTo T.n) := by
    rw [parity_eq_Det (n := T.n) (by simpa), List.map_append, List.map_map]; rfl
    exact forall_concat (fun v h => range v (vertices v h)) hj
  unfold cone centre share
  rw [Det_linear, ← sum_congr each, Rat.intCast_mul, cast_sum, length_upTo]; grind

theorem bdeg_eq_vol (hn : 1 ≤ T.n) (glued : Glued T) (range : InRange T ℓ) : bdeg T ℓ = vol T (units ℓ) := by
  rw [bdeg, bdegOn_eq_cones glued range fun _ h => h, glued.vol_eq_cones range.sums (sum_centre hn)]

theorem ideg_eq_bdeg (hn : 1 ≤ T.n) (glued : Glued T) (range : InRange T ℓ) : ideg T ℓ = bdeg T ℓ := by
  rw [ideg_eq_vol glued range, bdeg_eq_vol hn glued range]

theorem mem_choices {L : Labeling} {c : List Nat} :
    c ∈ choices L ↔ c.length = L.length ∧ ∀ v < L.length, c.getD v 0 ∈ labels L v := by
  induction L generalizing c with
  | nil => simp [choices]
  | cons A L ih =>
    cases c with
    | nil => simp [choices]
    | cons a c =>
      have step : a :: c ∈ choices (A :: L) ↔ a ∈ A ∧ c ∈ choices L := by simp [choices]
      rw [step, ih, List.length_cons, List.length_cons, Nat.forall_lt_succ_left]
      simp only [labels, List.getD_cons_zero, List.getD_cons_succ]; grind

theorem labels_spec (labeling : IsLabeling T L) {v : Nat} (hv : v < T.vertices.length) :
    labels L v ≠ [] ∧ ∀ j ∈ labels L v, j ∈ upTo T.n := by
  rw [← labeling.1] at hv
  simpa [labels, hv, mem_upTo] using labeling.2 L[v] (List.getElem_mem hv)

theorem induced_mem (labeling : IsLabeling T L) (member : ℓ ∈ induced L) {v : Nat}
    (hv : v < T.vertices.length) : ℓ v ∈ labels L v := by
  obtain ⟨c, hc, rfl⟩ := List.mem_map.mp member
  exact (mem_choices.mp hc).2 v (labeling.1 ▸ hv)

theorem induced_inRange (labeling : IsLabeling T L) (member : ℓ ∈ induced L) : InRange T ℓ :=
  fun _ hv => (labels_spec labeling hv).2 _ (induced_mem labeling member hv)

theorem degrees_equal (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) : DegreeEquality T L :=
  fun _ member => ideg_eq_bdeg hn (glued_of_valid valid) (induced_inRange labeling member)

end Proof
