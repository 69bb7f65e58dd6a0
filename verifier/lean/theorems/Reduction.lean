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

/-- Definition 4.3, on a set X of points that each fₖ keeps. -/
structure ConsistentOn (n : Nat) (X : Point → Prop) (holds : Point → Nat → Prop) : Prop where
  length : ∀ x, X x → x.length = n
  nonempty : ∀ x, X x → ∃ j ∈ upTo n, holds x j
  friend : ∀ x, X x → ∀ k ∈ upTo n, coordinate x k = 0 →
    X (f k x) ∧ ∀ j ∈ upTo n, (holds x (π k j) ↔ holds (f k x) j)

/-- Each fₖ brings two empty pieces nearer to the front, until they are 1 and 2, which π₋₂ swaps. -/
theorem ConsistentOn.empty_pieces {n i : Nat} {X : Point → Prop} {holds : Point → Nat → Prop} {x : Point}
    (consistent : ConsistentOn n X holds) (hx : X x) (hi : i ∈ upTo n ∧ coordinate x i = 0)
    (hk : k ∈ upTo n ∧ coordinate x k = 0) : holds x i ↔ holds x k := by
  let Empty (x : Point) (i : Nat) := i ∈ upTo n ∧ coordinate x i = 0
  have step {x i k} (hx : X x) (hi : Empty x i) (hk : Empty x k) (lt : i < k) :
      X (f k x) ∧ Empty (f k x) 1 ∧ Empty (f k x) (i + 1) ∧
        (holds x k ↔ holds (f k x) 1) ∧ (holds x i ↔ holds (f k x) (i + 1)) := by
    obtain ⟨image, same⟩ := consistent.friend x hx k hk.1 hk.2
    have := mem_upTo.mp hi.1
    have next : i + 1 ∈ upTo n := by have := mem_upTo.mp hk.1; rw [mem_upTo]; omega
    have back : π k (i + 1) = i := by rw [π, if_neg (by omega), if_pos (by omega)]; rfl
    exact ⟨image, ⟨one_mem next, hk.2⟩, ⟨next, by rw [coordinate_f hk.1 next, back, hi.2]⟩,
      same 1 (one_mem next), by rw [← same _ next, back]⟩
  have ordered {i k} (hi : Empty x i) (hk : Empty x k) (lt : i < k) : holds x i ↔ holds x k := by
    obtain ⟨hy, one, next, here, there⟩ := step hx hi hk lt
    obtain ⟨hz, one, two, hnext, hone⟩ := step hy one next (Nat.succ_lt_succ (mem_upTo.mp hi.1).1)
    obtain ⟨_, _, _, htwo, _⟩ := step hz one two (by omega)
    rw [here, there, hnext, hone, htwo]
    have long := consistent.length _ hz ▸ (mem_upTo.mp two.1).2
    have equal := one.2.trans two.2.symm
    generalize f (i + 1) (f k x) = z at long equal
    match z, long with | a :: b :: _, _ => obtain rfl : a = b := equal; rfl
  rcases Nat.lt_trichotomy i k with lt | rfl | gt
  · exact ordered hi hk lt
  · rfl
  · exact (ordered hk hi gt).symm

/-- A labeling of vertices, as one of points. -/
def Holds (T : Triangulation) (L : Labeling) (x : Point) (j : Nat) : Prop :=
  j ∈ labels L (T.vertices.idxOf x)

theorem idxOf_point (valid : T.Valid) (hv : v < T.vertices.length) : T.vertices.idxOf (T.point v) = v :=
  point_injective valid (List.idxOf_lt_length_of_mem (point_mem hv)) hv (point_idxOf (point_mem hv))

theorem holds_point (valid : T.Valid) (hv : v < T.vertices.length) {j : Nat} :
    Holds T L (T.point v) j ↔ j ∈ labels L v := by rw [Holds, idxOf_point valid hv]

section
variable (valid : T.Valid) (labeling : IsLabeling T L) (consistent : Consistent T L)
include valid labeling consistent

theorem consistentOn_vertices : ConsistentOn T.n (· ∈ T.vertices) (Holds T L) where
  length x hx := (valid.inside x hx).1
  nonempty x hx := by
    obtain ⟨nonempty, range⟩ := labels_spec labeling (List.idxOf_lt_length_of_mem hx)
    exact (List.exists_mem_of_ne_nil _ nonempty).imp fun j held => ⟨range j held, held⟩
  friend x hx k hk zero := by
    obtain ⟨v, hv, rfl⟩ : ∃ v < T.vertices.length, T.point v = x :=
      ⟨_, List.idxOf_lt_length_of_mem hx, point_idxOf hx⟩
    obtain ⟨friends, same⟩ := (consistent_iff valid).mp consistent
    obtain ⟨hw, image⟩ := friend_spec valid friends hk ⟨hv, zero⟩
    exact ⟨image ▸ point_mem hw, fun j hj =>
      (holds_point valid hv).trans (mem_renamed (labels_spec labeling hw).2 (same k hk v ⟨hv, zero⟩) hj)⟩

theorem empty_pieces_held {i : Nat} (hv : v < T.vertices.length) (hi : i ∈ emptyPieces T v)
    (held : i ∈ labels L v) (hk : k ∈ emptyPieces T v) : k ∈ labels L v := by
  rw [← holds_point valid hv] at held ⊢
  exact ((consistentOn_vertices valid labeling consistent).empty_pieces (point_mem hv)
    (mem_emptyPieces.mp hi) (mem_emptyPieces.mp hk)).mp held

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
