/-! ## All the empty pieces or none (Lemma 4.4), and the reduced labeling within a consistent one -/

namespace Proof
variable {T : Triangulation} {L : Labeling} {k v : Nat}

theorem length_emptyPieces (valid : T.Valid) (hv : v < T.vertices.length) :
    (emptyPieces T v).length < T.n := by
  have spec := firstPiece_some (firstPiece_all valid hv)
  exact Nat.lt_of_lt_of_eq (List.length_filter_lt_length_iff_exists.mpr ⟨_, spec.1, by simpa using spec.2.2⟩)
    (length_upTo _)

theorem emptyPieces_friend (valid : T.Valid) (friends : VertexFriendly T) (hk : k ∈ upTo T.n)
    (on : OnFacet T k v) : (emptyPieces T v).Perm ((emptyPieces T (friend T k v)).map (π k)) := by
  refine ((π_perm hk).symm.filter _).trans (.of_eq ?_)
  rw [List.filter_map]
  exact congrArg _ (List.filter_congr fun j hj => by simp [coordinate_friend valid friends hk on hj])

section
variable (valid : T.Valid) (labeling : IsLabeling T L) (consistent : Consistent T L)
include valid labeling consistent

/-- Each fₖ brings two empty pieces nearer to the front, until they are 1 and 2, which π₋₂ swaps. -/
theorem empty_pieces_agree {i : Nat} (hv : v < T.vertices.length) (hi : i ∈ emptyPieces T v)
    (hk : k ∈ emptyPieces T v) (lt : i < k) : i ∈ labels L v ↔ k ∈ labels L v := by
  obtain ⟨friends, same⟩ := (consistent_iff valid).mp consistent
  have step {v i k} (hv : v < T.vertices.length) (hi : i ∈ emptyPieces T v) (hk : k ∈ emptyPieces T v)
      (lt : i < k) : ∃ w < T.vertices.length, T.point w = f k (T.point v) ∧
        1 ∈ emptyPieces T w ∧ i + 1 ∈ emptyPieces T w ∧
        (k ∈ labels L v ↔ 1 ∈ labels L w) ∧ (i ∈ labels L v ↔ i + 1 ∈ labels L w) := by
    obtain ⟨range, zero⟩ := mem_emptyPieces.mp hk
    have on : OnFacet T k v := ⟨hv, zero⟩
    obtain ⟨hw, image⟩ := friend_spec valid friends range on
    have := mem_upTo.mp (mem_emptyPieces.mp hi).1
    have next : i + 1 ∈ upTo T.n := by rw [mem_upTo] at range ⊢; omega
    have back : π k (i + 1) = i := by rw [π, if_neg (by omega), if_pos (by omega)]; rfl
    have empty {j} := mem_renamed (j := j) (fun _ h => (mem_emptyPieces.mp h).1)
      (emptyPieces_friend valid friends range on)
    have held {j} := mem_renamed (j := j) (labels_spec labeling hw).2 (same k range v on)
    exact ⟨_, hw, image, (empty (one_mem range)).mp hk, (empty next).mp (by rwa [back]),
      held (one_mem range), by rw [← held next, back]⟩
  have := mem_upTo.mp (mem_emptyPieces.mp hi).1
  obtain ⟨w, hw, _, one, next, hk, hi⟩ := step hv hi hk lt
  obtain ⟨x, hx, _, one, two, hnext, hone⟩ := step hw one next (by omega)
  obtain ⟨y, hy, image, _, _, htwo, _⟩ := step hx one two (by omega)
  obtain rfl : y = x := point_injective valid hy hx <| image.trans <| by
    have long := length_point valid hx ▸ (mem_upTo.mp (mem_emptyPieces.mp two).1).2
    have equal := (mem_emptyPieces.mp one).2.trans (mem_emptyPieces.mp two).2.symm
    generalize T.point x = point at long equal
    match point, long with | a :: b :: _, _ => obtain rfl : a = b := equal; rfl
  rw [hi, hk, hnext, hone, htwo]

theorem empty_pieces_held {i : Nat} (hv : v < T.vertices.length) (hi : i ∈ emptyPieces T v)
    (held : i ∈ labels L v) (hk : k ∈ emptyPieces T v) : k ∈ labels L v := by
  rcases Nat.lt_trichotomy i k with lt | rfl | gt
  · exact (empty_pieces_agree valid labeling consistent hv hi hk lt).mp held
  · exact held
  · exact (empty_pieces_agree valid labeling consistent hv hk hi gt).mpr held

theorem all_empty_pieces_or_none : AllEmptyPiecesOrNone T L := fun _ hv =>
  Classical.or_iff_not_imp_right.mpr fun some _ hk => Classical.byContradiction fun missing =>
    some fun _ hi held =>
      missing (empty_pieces_held valid labeling consistent (List.mem_range.mp hv) hi held hk)

end

/-- Each vertex keeps its first label that is a non-empty piece. If it has none, it keeps what the rule
selects from its empty pieces. With `id` for a rule, this is a reduced labeling. -/
def thinned (T : Triangulation) (L : Labeling) (rule : List Nat → List Nat) : Labeling :=
  T.vertexNumbers.map fun v => ((firstPiece T (labels L v) v).map ([·])).getD (rule (emptyPieces T v))

def Selects (rule : List Nat → List Nat) : Prop := ∀ Z, Z ≠ [] → rule Z ≠ [] ∧ ∀ j ∈ rule Z, j ∈ Z

theorem selects_id : Selects id := fun _ h => ⟨h, fun _ h => h⟩

theorem labels_tabulated (A : Nat → List Nat) (hv : v < T.vertices.length) :
    labels (T.vertexNumbers.map A) v = A v := by simp [labels, Triangulation.vertexNumbers, hv]

theorem forall_labels (length : L.length = T.vertices.length) {P : List Nat → Prop}
    (each : ∀ v < T.vertices.length, P (labels L v)) : ∀ A ∈ L, P A := fun A member => by
  obtain ⟨v, hv, rfl⟩ := List.getElem_of_mem member
  simpa [labels, hv] using each v (length ▸ hv)

theorem length_tabulated (A : Nat → List Nat) : (T.vertexNumbers.map A).length = T.vertices.length := by
  simp [Triangulation.vertexNumbers]

theorem isLabeling_of (length : L.length = T.vertices.length)
    (each : ∀ v < T.vertices.length, labels L v ≠ [] ∧ ∀ j ∈ labels L v, j ∈ upTo T.n) : IsLabeling T L :=
  ⟨length, forall_labels length (by simpa only [mem_upTo] using each)⟩

section
variable (valid : T.Valid) (labeling : IsLabeling T L) (consistent : Consistent T L)
  {rule rule' : List Nat → List Nat}
include valid labeling consistent

theorem thinned_cases (rule : List Nat → List Nat) (hv : v < T.vertices.length) :
    (∃ j ∈ labels L v, labels (thinned T L rule) v = [j]) ∨
    labels (thinned T L rule) v = rule (emptyPieces T v) ∧
      emptyPieces T v ≠ [] ∧ ∀ j ∈ emptyPieces T v, j ∈ labels L v := by
  rw [thinned, labels_tabulated _ hv]
  cases h : firstPiece T (labels L v) v with
  | some j => exact .inl ⟨j, (firstPiece_some h).2.1, rfl⟩
  | none =>
    obtain ⟨nonempty, range⟩ := labels_spec labeling hv
    obtain ⟨i, held⟩ := List.exists_mem_of_ne_nil _ nonempty
    have empty := mem_emptyPieces.mpr ⟨range i held, firstPiece_none h i (range i held) held⟩
    exact .inr ⟨rfl, List.ne_nil_of_mem empty,
      fun _ => empty_pieces_held valid labeling consistent hv empty held⟩

theorem thinned_subset (selects : Selects rule) (hv : v < T.vertices.length) :
    labels (thinned T L rule) v ≠ [] ∧ ∀ j ∈ labels (thinned T L rule) v, j ∈ labels L v := by
  rcases thinned_cases valid labeling consistent rule hv
    with ⟨j, held, same⟩ | ⟨same, some, all⟩ <;> rw [same]
  · simpa using held
  · exact ⟨(selects _ some).1, fun j h => all j ((selects _ some).2 j h)⟩

theorem thinned_isLabeling (selects : Selects rule) : IsLabeling T (thinned T L rule) :=
  isLabeling_of (length_tabulated _) fun _ hv =>
    (thinned_subset valid labeling consistent selects hv).imp_right fun h j hj =>
      (labels_spec labeling hv).2 j (h j hj)

theorem thinned_induced (selects : Selects rule) {ℓ : Nat → Nat} (member : ℓ ∈ induced (thinned T L rule)) :
    ℓ ∈ induced L := by
  obtain ⟨c, hc, rfl⟩ := List.mem_map.mp member
  refine List.mem_map_of_mem (mem_choices.mpr ?_)
  rw [mem_choices, show (thinned T L rule).length = _ from length_tabulated _] at hc
  rw [labeling.1]
  exact ⟨hc.1, fun v hv => (thinned_subset valid labeling consistent selects hv).2 _ (hc.2 v hv)⟩

theorem thinned_matches (hk : k ∈ upTo T.n) (rules : ∀ v, OnFacet T k v →
      (rule (emptyPieces T v)).Perm ((rule' (emptyPieces T (friend T k v))).map (π k))) :
    Matches T k (thinned T L rule) (thinned T L rule') := fun v on => by
  obtain ⟨friends, same⟩ := (consistent_iff valid).mp consistent
  have vertex := (friend_spec valid friends hk on).1
  rw [thinned, thinned, labels_tabulated _ on.1, labels_tabulated _ vertex,
    firstPiece_friend valid friends hk on (labels_spec labeling vertex).2 (same k hk v on)]
  cases firstPiece T (labels L (friend T k v)) (friend T k v) with
  | some j => exact .rfl
  | none => exact rules v on

theorem reduced_consistent : Consistent T (thinned T L id) :=
  (consistent_iff valid).mpr ⟨consistent.1, fun _ hk => thinned_matches valid labeling consistent hk
    fun _ on => emptyPieces_friend valid consistent.1 hk on⟩

theorem thinned_reduced : Reduced T (thinned T L id) := fun v hv => by
  rcases thinned_cases valid labeling consistent id (List.mem_range.mp hv) with ⟨j, _, same⟩ | ⟨same, _⟩
  · exact .inl (congrArg _ same)
  · exact .inr (.of_eq same)

end

end Proof
