/-! ## Replacing the label n (Lemmas 6.2 and 6.3) -/

namespace Proof
variable {T : Triangulation} {L : Labeling} {ℓ : Nat → Nat}

/-- Summed over j, the replaced row becomes n times the centre, and the cone from the centre is flat. -/
theorem cone_replace (m : Nat) (ℓ : Nat → Nat) (face : Simplex) :
    ∑ j ∈ upTo (m + 1), cone (m + 1) (units (replace (m + 1) j ∘ ℓ)) (centre (m + 1)) face
      = cone (m + 1) (units ℓ) (unit (m + 1)) face := by
  have last : m + 1 ∈ upTo (m + 1) := mem_upTo.mpr (by omega)
  have kept (j) {l : Simplex} (h : ¬ ∃ v ∈ l, ℓ v = m + 1) :
      l.map (units (replace (m + 1) j ∘ ℓ)) = l.map (units ℓ) :=
    List.map_congr_left fun v hv => congrArg unit (if_neg fun same => h ⟨v, hv, same⟩)
  have changed (j) {v} (h : ℓ v = m + 1) : units (replace (m + 1) j ∘ ℓ) v = unit j :=
    congrArg unit (if_pos h)
  have twice {x : Row} {rows : List Row} (member : x ∈ rows) : Det (x :: rows) (upTo (m + 1)) = 0 :=
    (Det_rows_alternating _).repeated (by simp [member])
  by_cases held : ∃ v ∈ face, ℓ v = m + 1
  · obtain ⟨v, member, label⟩ := held
    obtain ⟨ε, _, sign⟩ := exists_sign (List.perm_cons_erase member)
    simp only [sign _ (cone_alternating _ _ _), ← mul_sum]
    simp only [cone, List.map_cons, List.cons_append, changed _ label]
    rw [twice (x := units ℓ v) (by simp [units, label])]
    refine congrArg _ ?_
    by_cases again : ∃ u ∈ face.erase v, ℓ u = m + 1
    · obtain ⟨u, hu, label⟩ := again
      exact sum_zero fun j _ => twice (List.mem_append_left _ (List.mem_map.mpr ⟨u, hu, changed j label⟩))
    · simp only [kept _ again]
      refine (Det_share [] _ _ (List.ne_nil_of_mem last)).trans ?_
      rw [List.nil_append, twice (by simp [centre]), Rat.mul_zero]
  · rw [sum_congr (h := fun _ => cone (m + 1) (units ℓ) (centre (m + 1)) face)
        fun j _ => by rw [cone, kept j held, cone],
      sum_const,
        cone_of_zero_column (m := units ℓ) last fun v hv => if_neg fun same => held ⟨v, hv, same.symm⟩,
      centre_eq last, ← Rat.mul_assoc, length_upTo,
      Rat.mul_inv_cancel _ (mt Rat.natCast_eq_zero_iff.mp (by omega)), Rat.one_mul]

theorem InRange.replace (range : InRange T ℓ) {j : Nat} (hj : j ∈ upTo T.n) : InRange T (replace T.n j ∘ ℓ) :=
  fun v hv => by show _root_.replace _ _ _ ∈ _; unfold _root_.replace; split; exact hj; exact range v hv

/-- bdeg(ℓ) + Σⱼ bdeg(ℓₙ→ⱼ) counts, with signs, the faces that have every label but n. -/
theorem bdegOn_replace (hn : 1 ≤ T.n) (glued : Glued T) (range : InRange T ℓ) {part : Chain}
    (subset : ∀ c ∈ part, c ∈ T.boundary) :
    Congruent (bdegOn T.n part ℓ) (-1 * ∑ j ∈ upTo (T.n - 1), bdegOn T.n part (replace T.n j ∘ ℓ)) 1 := by
  obtain ⟨m, size⟩ : ∃ m, T.n = m + 1 := ⟨T.n - 1, by omega⟩
  obtain ⟨count, whole⟩ : Whole (∑ j ∈ upTo T.n, bdegOn T.n part (replace T.n j ∘ ℓ)) := by
    rw [sum_congr fun j hj => bdegOn_eq_cones glued (range.replace hj) subset, ← total_sum, size]
    refine total_whole fun face => ?_
    rw [cone_replace]
    exact Det_whole (forall_concat (fun _ _ => unit_whole _) (unit_whole _)) (nodup_upTo _)
  have same : replace (m + 1) (m + 1) ∘ ℓ = ℓ := funext fun v => by simp [replace]; omega
  simp only [size, upTo_succ, List.map_append, List.sum_append, List.map_cons, List.map_nil, List.sum_cons,
    List.sum_nil, same, Nat.add_sub_cancel] at whole ⊢
  exact ⟨count, by grind⟩

theorem replacement_on (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) {part : Chain}
    (subset : ∀ c ∈ part, c ∈ T.boundary) : ReplacementOn T.n part L := by
  have := congruent_sum fun ℓ (h : ℓ ∈ induced L) =>
    bdegOn_replace hn (glued_of_valid valid) (induced_inRange labeling h) subset
  rwa [← mul_sum, sum_comm, Rat.neg_mul, Rat.one_mul] at this

theorem replacement_everywhere (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) :
    Replacement T L :=
  ⟨replacement_on hn valid labeling fun _ h => h,
    fun k _ => replacement_on hn valid labeling (facet_subset T k)⟩

theorem coordinate_lastFacet (valid : T.Valid) {v j : Nat} (hv : v < T.vertices.length)
    (hj : j ∈ upTo (T.n - 1)) : coordinate ((lastFacet T).point v) j = coordinate (T.point v) j := by
  have drop : (lastFacet T).point v = (T.point v).dropLast := by simp [lastFacet, Triangulation.point, hv]
  have inside : j - 1 < (T.point v).length - 1 := by rw [length_point valid hv]; rw [mem_upTo] at hj; omega
  simp only [drop, coordinate, List.getD_eq_getElem?_getD, List.getElem?_dropLast, if_pos inside]

/-- One dimension down, the faces of F₋ₙ keep their orientations. -/
theorem oriented_lastFacet (hn : 1 ≤ T.n) (valid : T.Valid) : (lastFacet T).oriented = T.facet T.n := by
  refine List.map_map.trans (.trans (List.map_congr_left (g := id) fun c member => Prod.ext ?_ rfl)
    (List.map_id _))
  obtain ⟨length, _, vertices⟩ := (glued_of_valid valid).face (facet_subset T _ c member)
  have size : T.n - 1 + 1 = T.n := by omega
  have area : cone T.n (position T) (unit T.n) c.2 = (lastFacet T).volume c.2 := by
    have corner := Det_corner (rows := c.2.map (position T)) (n := T.n - 1) (by rw [List.length_map]; omega)
    rw [size] at corner
    rw [cone, corner (List.forall_mem_map.mpr (mem_facet.mp member).2),
      volume_eq_Det (show _ = T.n - 1 by omega)]
    exact Det_congr fun v hv j hj => (coordinate_lastFacet valid (vertices v hv) hj).symm
  obtain ⟨unit, positive⟩ := facet_orientation valid (mem_upTo.mpr ⟨hn, Nat.le_refl _⟩) member
  rw [area] at positive
  show ((lastFacet T).volume c.2).num.sign = c.1
  have cases := sign_cases ((lastFacet T).volume c.2)
  generalize (lastFacet T).volume c.2 = x at positive cases
  rcases unit with h | h <;> simp [h, Rat.neg_mul] at positive ⊢ <;> simp at cases <;> grind

/-- The boundary of T has no boundary, so that of F₋ₙ lies in the other facets. -/
theorem glued_lastFacet (hn : 1 ≤ T.n) (valid : T.Valid) : Glued (lastFacet T) := by
  have glued := glued_of_valid valid
  have face {k c} (member : c ∈ T.facet k) := glued.face (facet_subset T k c member)
  constructor <;> rw [oriented_lastFacet hn valid]
  · exact fun c h => ⟨Nat.eq_sub_of_add_eq (face h).1, (face h).2.1, by simpa [lastFacet] using (face h).2.2⟩
  intro g
  let inner (ridge : Simplex) := if (lastFacet T).InBoundary ridge then 0 else g ridge
  have none : total T.boundary (around inner) = 0 := by
    rw [← glued.stokes]; exact total_zero fun c _ => around_around _ _
  rw [total_boundary valid, sum_single (nodup_upTo _) (mem_upTo.mpr ⟨hn, Nat.le_refl _⟩),
    ← total_faces fun c h => (face h).2.1] at none
  · rw [total, sum_filter]
    refine .trans (sum_congr fun r _ => ?_) none
    by_cases outer : (lastFacet T).InBoundary r.2
    · simp only [inner, if_pos outer, decide_eq_true outer]; exact (Rat.mul_zero _).symm
    · simp only [inner, if_neg outer, decide_eq_false outer]; rfl
  · refine fun k hk other => total_zero fun c member => ?_
    have hk : k ∈ upTo (T.n - 1) := by rw [mem_upTo] at hk ⊢; omega
    rw [around, expand_zero, Rat.mul_zero]
    refine fun _ ridge perm => if_pos ⟨k, hk, fun v hv => ?_⟩
    obtain ⟨vertex, zero⟩ := facet_vertex valid member (perm.subset (.tail _ hv))
    rw [coordinate_lastFacet valid vertex hk, zero]

/-- Without the label n, F₋ₙ's part of bdeg is an n-th of its own degree one dimension down. -/
theorem bdeg_lastFacet (hn : 2 ≤ T.n) (valid : T.Valid)
    (below : ∀ v < T.vertices.length, ℓ v ∈ upTo (T.n - 1)) :
    bdeg (lastFacet T) ℓ = T.n * bdegOn T.n (T.facet T.n) ℓ := by
  have glued := glued_of_valid valid
  have last : T.n ∈ upTo T.n := mem_upTo.mpr (by omega)
  have bound (v hv) := mem_upTo.mp (below v hv)
  rw [bdeg_eq_vol (show 1 ≤ T.n - 1 by omega) (glued_lastFacet (by omega) valid)
      fun v hv => below v (by simpa [lastFacet] using hv),
    vol, oriented_lastFacet (by omega) valid, bdegOn_eq_cones glued
      (fun v hv => mem_upTo.mpr (by have := bound v hv; omega)) (facet_subset T _), ← total_mul]
  refine total_congr fun c member => ?_
  obtain ⟨length, _, vertices⟩ := glued.face (facet_subset T _ c member)
  have zero (v) (hv : v ∈ c.2) : units ℓ v T.n = 0 := if_neg (by have := bound v (vertices v hv); omega)
  have corner := Det_corner (rows := c.2.map (units ℓ)) (n := T.n - 1) (by rw [List.length_map]; omega)
  rw [show T.n - 1 + 1 = T.n by omega] at corner
  rw [cone_of_zero_column last zero, centre_eq last, ← Rat.mul_assoc,
    Rat.mul_inv_cancel _ (mt Rat.natCast_eq_zero_iff.mp (by omega)), Rat.one_mul]
  exact (corner (List.forall_mem_map.mpr zero)).symm

theorem replacement_through_lastFacet (hn : 2 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) : FacetReplacement T L := by
  obtain ⟨count, congruent⟩ := replacement_on (by omega) valid labeling (facet_subset T T.n)
  have down : ∑ j ∈ upTo (T.n - 1), ∑ ℓ ∈ induced L, bdeg (lastFacet T) (replace T.n j ∘ ℓ)
      = T.n * ∑ j ∈ upTo (T.n - 1), ∑ ℓ ∈ induced L, bdegOn T.n (T.facet T.n) (replace T.n j ∘ ℓ) := by
    simp only [mul_sum]
    refine sum_congr fun j hj => sum_congr fun ℓ member => bdeg_lastFacet hn valid fun v hv => ?_
    have := mem_upTo.mp (induced_inRange labeling member v hv)
    simp only [Function.comp, replace]; split; exact hj; exact mem_upTo.mpr (by omega)
  refine ⟨count, ?_⟩
  rw [sum_bdeg_eq_facet (k := T.n) (mem_upTo.mpr (by omega)) valid labeling friendly consistent,
    congruent, down, Rat.mul_add, Rat.mul_neg, Rat.mul_one, Rat.mul_comm count]

end Proof
