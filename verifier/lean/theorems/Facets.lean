/-! ## The facets share out the boundary, and each has volume 1 -/

namespace Proof
variable {T : Triangulation} {k : Nat} {c : Int × Simplex}

/-- Each vertex's own coordinates, as a row. -/
def position (T : Triangulation) : Nat → Row := fun v => coordinate (T.point v)

theorem point_mem {v : Nat} (hv : v < T.vertices.length) : T.point v ∈ T.vertices := by
  simp [Triangulation.point, hv]

theorem point_idxOf {x : Point} (member : x ∈ T.vertices) : T.point (T.vertices.idxOf x) = x := by
  have bound := List.idxOf_lt_length_of_mem member
  rw [Triangulation.point, List.getD_eq_getElem?_getD, List.getElem?_eq_getElem bound]
  exact List.getElem_idxOf bound

theorem length_point (valid : T.Valid) {v : Nat} (hv : v < T.vertices.length) : (T.point v).length = T.n :=
  (valid.inside _ (point_mem hv)).1

theorem point_injective (valid : T.Valid) {u v : Nat} (hu : u < T.vertices.length)
    (hv : v < T.vertices.length) (same : T.point u = T.point v) : u = v := by
  have nodup : T.vertices.Nodup := List.nodup_iff_count.mpr fun x => by
    by_cases member : x ∈ T.vertices
    · exact Nat.le_of_eq (valid.distinct x member)
    · simp [List.count_eq_zero_of_not_mem member]
  exact (List.getElem?_inj hu nodup).mp (by simpa [Triangulation.point, hu, hv] using same)

theorem tabulated_coordinate {n : Nat} {x : Point} (length : x.length = n) :
    (upTo n).map (coordinate x) = x :=
  List.ext_getElem (by simp [length]) fun i _ h => by simp [coordinate, upTo, h]

theorem position_sums (valid : T.Valid) : SumsToOne T (position T) := fun _ hv =>
  have ⟨length, sum, _⟩ := valid.inside _ (point_mem hv)
  (congrArg _ (tabulated_coordinate length)).trans sum

theorem position_nonneg (valid : T.Valid) {v : Nat} (hv : v < T.vertices.length) (k : Nat) :
    0 ≤ position T v k := by
  rw [position, coordinate, List.getD_eq_getElem?_getD]
  cases h : (T.point v)[k - 1]? with
  | none => exact Rat.le_refl
  | some x => exact (valid.inside _ (point_mem hv)).2.2 x (List.mem_of_getElem? h)

theorem volume_eq_Det {s : Simplex} (length : s.length = T.n) :
    T.volume s = Det (s.map (position T)) (upTo T.n) := by
  rw [Triangulation.volume, det_eq_Det (nodup_upTo _) (by simpa), List.map_map]; rfl

theorem sign_cases (x : Rat) : 0 < x ∧ x.num.sign = 1 ∨ x = 0 ∧ x.num.sign = 0 ∨ x < 0 ∧ x.num.sign = -1 := by
  have := @Rat.num_nonneg x
  have := @Rat.num_eq_zero x
  simp only [Int.sign_eq_one_iff_pos, Int.sign_eq_zero_iff_zero, Int.sign_eq_neg_one_iff_neg]; grind

theorem sign_mul_self (x : Rat) : (x.num.sign : Rat) * x = x.abs := by
  rcases sign_cases x with h | h | h <;> rw [h.2] <;> simp [Rat.abs] <;> grind

theorem vol_position (valid : T.Valid) : vol T (position T) = 1 := by
  rw [← valid.filled, vol, total, Triangulation.oriented, sum_map]
  exact sum_congr fun s h => by rw [← volume_eq_Det (valid.listed s h).1, sign_mul_self]

theorem mem_facet : c ∈ T.facet k ↔ c ∈ T.boundary ∧ T.InFacet k c.2 := by
  rw [Triangulation.facet, List.mem_filter, decide_eq_true_iff]

theorem facet_subset (T : Triangulation) (k : Nat) : ∀ c ∈ T.facet k, c ∈ T.boundary :=
  fun _ h => (mem_facet.mp h).1

theorem facet_vertex (valid : T.Valid) (member : c ∈ T.facet k) {v : Nat} (hv : v ∈ c.2) :
    v < T.vertices.length ∧ coordinate (T.point v) k = 0 :=
  ⟨((glued_of_valid valid).face (mem_facet.mp member).1).2.2 v hv, (mem_facet.mp member).2 v hv⟩

theorem Alternating.move_last {g : List Nat → Rat} (h : Alternating g) {s : Simplex} {v : Nat}
    (sorted : s.Pairwise (· < ·)) (member : v ∈ s) :
    g (s.erase v ++ [v]) = (-1) ^ s.countP (v < ·) * g s := by
  induction s generalizing g with
  | nil => contradiction
  | cons a s ih =>
    obtain ⟨least, sorted⟩ := List.pairwise_cons.mp sorted
    rcases List.mem_cons.mp member with rfl | member
    · have all : s.countP (v < ·) = s.length := by simpa using least
      simpa [all] using h.move s v []
    · have := least v member
      simpa [Nat.ne_of_lt this, Nat.lt_asymm this] using ih (h.cons a) sorted member

/-- A face of F₋ₖ has the orientation of the cone over it from Fₖ. -/
theorem facet_orientation (valid : T.Valid) (hk : k ∈ upTo T.n) (member : c ∈ T.facet k) :
    (c.1 = 1 ∨ c.1 = -1) ∧ 0 < (c.1 : Rat) * cone T.n (position T) (unit k) c.2 := by
  obtain ⟨member, inFacet⟩ := mem_facet.mp member
  obtain ⟨d, hd, member⟩ := List.mem_flatMap.mp (mem_boundary.mp member).1
  obtain ⟨s, hs, rfl⟩ := List.mem_map.mp hd
  obtain ⟨v, hv, rfl⟩ := List.mem_map.mp member
  obtain ⟨length, sorted, vertices⟩ := valid.listed s hs
  have moved : cone T.n (position T) (position T v) (s.erase v) = (-1) ^ s.countP (v < ·) * T.volume s := by
    simpa [cone, volume_eq_Det length] using
      ((Det_rows_alternating (upTo T.n)).map (position T)).move_last sorted hv
  rw [cone_of_zero_column (m := position T) hk inFacet] at moved
  have power (m : Nat) : (-1 : Int) ^ m = 1 ∨ (-1 : Int) ^ m = -1 := by
    induction m with
    | zero => exact .inl rfl
    | succ m ih => rw [Int.pow_succ]; omega
  have solid := valid.notFlat s hs
  constructor
  · rcases sign_cases (T.volume s) with h | h | h
    · simpa [h.2] using power _
    · exact absurd h.1 solid
    · have := power (s.countP (v < ·)); simp only [h.2]; omega
  · refine Rat.lt_of_mul_lt_mul_left ?_ (position_nonneg valid (vertices v hv) k)
    have := sign_squared (s.countP (v < ·))
    have := sign_mul_self (T.volume s)
    refine Std.lt_of_lt_of_le (b := (T.volume s).abs) (by simpa using Rat.abs_pos_iff.mpr solid)
      (Std.le_of_eq ?_)
    simp only [Rat.intCast_mul, Rat.intCast_pow, Rat.intCast_neg, Rat.intCast_one]; grind

theorem cone_other_facet {j : Nat} (hj : j ∈ upTo T.n) (other : j ≠ k) {face : Simplex}
    (inFacet : T.InFacet j face) : cone T.n (position T) (unit k) face = 0 := by
  rw [cone_of_zero_column (m := position T) hj inFacet, unit, if_neg other, Rat.zero_mul]

theorem facet_unique (valid : T.Valid) (hk : k ∈ upTo T.n) (member : c ∈ T.facet k) {j : Nat}
    (hj : j ∈ upTo T.n) (other : j ≠ k) : ¬ T.InFacet j c.2 := fun inFacet => by
  simpa [cone_other_facet hj other inFacet, Rat.lt_irrefl] using (facet_orientation valid hk member).2

theorem total_boundary (valid : T.Valid) (g : Simplex → Rat) :
    total T.boundary g = ∑ k ∈ upTo T.n, total (T.facet k) g := by
  simp only [total, Triangulation.facet, sum_filter, decide_eq_true_eq]
  rw [sum_comm]
  refine sum_congr fun c member => ?_
  obtain ⟨k, hk, inFacet⟩ := (mem_boundary.mp member).2
  rw [sum_single (nodup_upTo _) hk, if_pos inFacet]
  exact fun j hj other => if_neg (facet_unique valid hk (mem_facet.mpr ⟨member, inFacet⟩) hj other)

theorem facet_volume (valid : T.Valid) (hk : k ∈ upTo T.n) :
    total (T.facet k) (cone T.n (position T) (unit k)) = 1 := by
  rw [← vol_position valid, (glued_of_valid valid).vol_eq_cones (position_sums valid) (sum_unit hk),
    total_boundary valid, sum_single (nodup_upTo _) hk]
  exact fun j hj other => total_zero fun c h => cone_other_facet hj other (mem_facet.mp h).2

/-- No face is listed twice. -/
theorem facet_distinct (valid : T.Valid) (k : Nat) : (T.facet k).Pairwise (·.2 ≠ ·.2) := by
  refine List.Pairwise.filter _ (List.pairwise_iff_forall_sublist.mpr fun {a b} both same => ?_)
  obtain ⟨member, outer⟩ := mem_boundary.mp (both.subset (.head _))
  have once := valid.glued a member
  rw [if_pos outer, Triangulation.sides, List.length_map] at once
  have twice := ((both.trans List.filter_sublist).filter (·.2 = a.2)).length_le
  rw [once] at twice
  simp [same] at twice

end Proof
