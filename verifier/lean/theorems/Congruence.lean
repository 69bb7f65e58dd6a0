/-! ## Step 5: the facets have equal shares (Lemma 4.11), and Σ bdeg ≡ N (mod n) -/

namespace Proof
variable {T : Triangulation} {L L' : Labeling} {k v : Nat}

/-- L(x) = π₋ₖ(L′(fₖ(x))) on F₋ₖ. A consistent labeling matches itself on each facet. -/
def Matches (T : Triangulation) (k : Nat) (L L' : Labeling) : Prop :=
  ∀ v, OnFacet T k v → (labels L v).Perm ((labels L' (friend T k v)).map (π k))

theorem consistent_iff (valid : T.Valid) :
    Consistent T L ↔ VertexFriendly T ∧ ∀ k ∈ upTo T.n, Matches T k L L := by
  refine and_congr_right fun friends => ⟨fun h k hk v on => ?_, fun h k hk v hv zero => ?_⟩
  · obtain ⟨w, hw, image, perm⟩ := h k hk v (List.mem_range.mpr on.1) on.2
    rwa [← eq_friend valid friends hk on (List.mem_range.mp hw) image]
  · have on : OnFacet T k v := ⟨List.mem_range.mp hv, zero⟩
    have spec := friend_spec valid friends hk on
    exact ⟨_, List.mem_range.mpr spec.1, spec.2, h k hk v on⟩

theorem share_renamed {n : Nat} {A B : List Nat} (labels : ∀ b ∈ B, b ∈ upTo n)
    (perm : A.Perm (B.map (π k))) : Renamed n k (share A) (share B) := fun j hj => by
  rw [share, sum_perm perm, sum_map, perm.length_eq, List.length_map,
    sum_congr fun b h => unit_π (labels b h) hj]; rfl

theorem Matches.shares (same : Matches T k L L') (valid : T.Valid) (friends : VertexFriendly T)
    (hk : k ∈ upTo T.n) (labeling : IsLabeling T L) (labeling' : IsLabeling T L') (on : OnFacet T k v) :
    Renamed T.n k (shares L v) (shares L' (friend T k v)) := by
  have vertex := (friend_spec valid friends hk on).1
  rw [shares_eq labeling on.1, shares_eq labeling' vertex]
  exact share_renamed (labels_spec labeling' vertex).2 (same v on)

/-- Over the induced labelings, any one facet has an n-th of the sum of bdeg. -/
theorem sum_bdeg_eq_facet (hk : k ∈ upTo T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) :
    ∑ ℓ ∈ induced L, bdeg T ℓ = T.n * ∑ ℓ ∈ induced L, bdegOn T.n (T.facet k) ℓ := by
  have same (k) (hk : k ∈ upTo T.n) : total (T.facet k) (cone T.n (shares L) (centre T.n))
      = total (T.facet 1) (cone T.n (shares L) (centre T.n)) :=
    total_facet valid friendly hk (cone_alternating _ _ _) fun c member => cone_renamed hk
      (fun v hv => (((consistent_iff valid).mp consistent).2 k hk).shares valid friendly.1 hk
        labeling labeling (facet_vertex valid member hv))
      (share_renamed (fun _ h => h) (π_perm hk).symm)
  unfold bdeg
  rw [sum_bdegOn (glued_of_valid valid) labeling fun _ h => h, total_boundary valid,
    sum_congr same, sum_const, sum_bdegOn (glued_of_valid valid) labeling (facet_subset T k),
    same k hk, length_upTo]
  simp only [← Rat.mul_assoc, Rat.mul_comm (T.n : Rat)]

/-- The first of the labels A that is a non-empty piece at v. -/
def firstPiece (T : Triangulation) (A : List Nat) (v : Nat) : Option Nat :=
  (upTo T.n).find? fun j => j ∈ A ∧ coordinate (T.point v) j ≠ 0

theorem firstPiece_some {A : List Nat} {j : Nat} (h : firstPiece T A v = some j) :
    j ∈ upTo T.n ∧ j ∈ A ∧ coordinate (T.point v) j ≠ 0 :=
  ⟨List.mem_of_find?_eq_some h, by simpa using List.find?_some h⟩

theorem firstPiece_none {A : List Nat} (h : firstPiece T A v = none) :
    ∀ j ∈ upTo T.n, j ∈ A → coordinate (T.point v) j = 0 := by simpa [firstPiece] using h

theorem mem_renamed {n j : Nat} {A B : List Nat} (labels : ∀ b ∈ B, b ∈ upTo n) (perm : A.Perm (B.map (π k)))
    (hj : j ∈ upTo n) : π k j ∈ A ↔ j ∈ B :=
  perm.mem_iff.trans ⟨fun h => have ⟨b, hb, same⟩ := List.mem_map.mp h; (π_inj (labels b hb) hj).mp same ▸ hb,
    List.mem_map_of_mem⟩

/-- π₋ₖ keeps the order of all labels but 1, which it sends to k. -/
theorem find_renamed {n : Nat} (hk : k ∈ upTo n) {p q : Nat → Bool} (skipped : ¬ p k)
    (same : ∀ j ∈ upTo n, p (π k j) = q j) : (upTo n).find? p = ((upTo n).find? q).map (π k) := by
  have increasing : ((upTo n).map (π k)).filter p = (upTo n).filter p := by
    refine ((π_perm hk).filter p).eq_of_pairwise (le := (· < ·)) (fun _ _ _ _ _ _ => by omega) ?_
      (List.Pairwise.filter p List.pairwise_lt_range')
    rw [List.pairwise_filter, List.pairwise_map]
    refine (List.pairwise_lt_range' (s := 1)).imp_of_mem fun {i j} hi _ lt first _ => ?_
    have : i ≠ 1 := by rintro rfl; exact skipped first
    have := (mem_upTo.mp hi).1
    simp only [π]; repeat' split
    all_goals omega
  rw [← List.head?_filter, ← increasing, List.filter_map, List.head?_map, ← List.head?_filter]
  exact congrArg _ (congrArg _ (List.filter_congr same))

theorem firstPiece_friend (valid : T.Valid) (friends : VertexFriendly T) (hk : k ∈ upTo T.n)
    (on : OnFacet T k v) {A B : List Nat} (labels : ∀ b ∈ B, b ∈ upTo T.n) (perm : A.Perm (B.map (π k))) :
    firstPiece T A v = (firstPiece T B (friend T k v)).map (π k) :=
  find_renamed hk (by simp [on.2]) fun j hj => by
    simp only [mem_renamed labels perm hj, coordinate_friend valid friends hk on hj]

/-- The first non-empty piece: a labeling that is both consistent and Sperner's. -/
def start (T : Triangulation) (v : Nat) : Nat := (firstPiece T (upTo T.n) v).getD 0

theorem firstPiece_all (valid : T.Valid) (hv : v < T.vertices.length) :
    firstPiece T (upTo T.n) v = some (start T v) := by
  cases h : firstPiece T (upTo T.n) v with
  | some j => simp [start, h]
  | none => exact absurd ((position_sums valid v hv).symm.trans
      (sum_zero fun j hj => firstPiece_none h j hj hj)) (by decide)

theorem start_renamed (valid : T.Valid) (friends : VertexFriendly T) (hk : k ∈ upTo T.n)
    (on : OnFacet T k v) :
    Renamed T.n k (units (start T) v) (units (start T) (friend T k v)) := fun j hj => by
  have there := firstPiece_all valid (friend_spec valid friends hk on).1
  have same := firstPiece_friend valid friends hk on (fun _ h => h) (π_perm hk).symm
  rw [firstPiece_all valid on.1, there] at same
  rw [units, Option.some.inj same, unit_π (firstPiece_some there).1 hj]; rfl

/-- Pₖ: what F₋ₖ sweeps on the way from the first non-empty pieces to the shares of L. -/
def sweep (T : Triangulation) (L : Labeling) (k : Nat) : Rat :=
  total (T.facet k) (swept T (shares L) (units (start T)))

theorem Matches.sweep (same : Matches T k L L') (valid : T.Valid) (friendly : Friendly T) (hk : k ∈ upTo T.n)
    (labeling : IsLabeling T L) (labeling' : IsLabeling T L') : sweep T L k = sweep T L' 1 := by
  refine total_facet valid friendly hk (swept_alternating _ _ _) fun c member => ?_
  have on {v} (hv : v ∈ c.2) : OnFacet T k v := facet_vertex valid member hv
  rw [swept, swept, sum_map, mul_sum]
  refine sum_congr fun v hv => cone_renamed hk (fun u hu => ?_) (start_renamed valid friendly.1 hk (on hv))
  have order : rank T (friend T k u) < rank T (friend T k v) + 1 ↔ rank T u < rank T v + 1 := by
    have := rank_friend valid friendly.1 hk (on hv) (on hu); omega
  simp only [mixed, order]; split
  · exact same.shares valid friendly.1 hk labeling labeling' (on hu)
  · exact start_renamed valid friendly.1 hk (on hu)

/-- For any labeling, the mean of bdeg is 1 + P₁ + … + Pₙ. -/
theorem sum_bdeg_eq_sweeps (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) :
    ∑ ℓ ∈ induced L, bdeg T ℓ = (induced L).length * (1 + ∑ k ∈ upTo T.n, sweep T L k) := by
  have glued := glued_of_valid valid
  have spec (v) (hv : v < T.vertices.length) := firstPiece_some (firstPiece_all valid hv)
  have range : InRange T (start T) := fun v hv => (spec v hv).1
  unfold bdeg
  rw [sum_bdegOn glued labeling fun _ h => h, ← glued.vol_eq_cones (shares_sums labeling) (sum_centre hn),
    vol_eq_add_swept valid (shares_sums labeling) range.sums,
    vol_of_sperner valid range fun v hv => (spec v hv).2.2]; rfl

theorem sum_bdeg_congruent (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) : SumCongruence T L := by
  obtain ⟨m, (whole : _ * sweep T L 1 = _)⟩ := swept_whole (glued_of_valid valid) labeling (start T) 1
  refine ⟨m, ?_⟩
  rw [sum_bdeg_eq_sweeps hn valid labeling, sum_congr fun k hk =>
    (((consistent_iff valid).mp consistent).2 k hk).sweep valid friendly hk labeling labeling,
    sum_const, length_upTo, ← whole]
  clear whole; grind

end Proof
