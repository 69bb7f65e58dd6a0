/-! ## Step 4: fₖ carries F₋ₖ onto F₋₁, with the sign that π₋ₖ gives a determinant -/

namespace Proof
variable {T : Triangulation} {k : Nat}

theorem π_mem {n j : Nat} (hk : k ∈ upTo n) (hj : j ∈ upTo n) : π k j ∈ upTo n := by
  simp only [mem_upTo] at *; grind [π]

theorem π_inj {n i j : Nat} (hi : i ∈ upTo n) (hj : j ∈ upTo n) : π k i = π k j ↔ i = j := by
  simp only [mem_upTo] at *; grind [π]

theorem π_perm {n : Nat} (hk : k ∈ upTo n) : ((upTo n).map (π k)).Perm (upTo n) :=
  perm_of_subset (List.pairwise_map.mpr ((nodup_upTo n).imp_of_mem fun hi hj => mt (π_inj hi hj).mp))
    (List.forall_mem_map.mpr fun _ => π_mem hk) (by simp)

theorem one_mem {n : Nat} (hk : k ∈ upTo n) : 1 ∈ upTo n := by rw [mem_upTo] at *; omega

theorem unit_π {n a j : Nat} (ha : a ∈ upTo n) (hj : j ∈ upTo n) :
    unit (π k a) (π k j) = unit a j := by simp only [unit, π_inj hj ha]

theorem coordinate_f {n j : Nat} (hk : k ∈ upTo n) (hj : j ∈ upTo n) (x : Point) :
    coordinate (f k x) j = coordinate x (π k j) := by
  rw [mem_upTo] at hk hj
  match j, hj with
  | 1, _ => rfl
  | j + 2, _ =>
    simp only [coordinate, f, π, List.getD_eq_getElem?_getD]
    by_cases h : j + 2 ≤ k
    · simp [List.getElem?_eraseIdx, h, show j < k - 1 by omega]
    · simp [List.getElem?_eraseIdx, h, show ¬ j < k - 1 by omega]

theorem nonzero_f {x : Point} (zero : coordinate x k = 0) : nonzero (f k x) = nonzero x := by
  rw [f, zero]
  show nonzero (x.eraseIdx (k - 1)) = _
  unfold coordinate at zero
  generalize k - 1 = i at zero
  induction x generalizing i with
  | nil => rfl
  | cons a x ih =>
    cases i with
    | zero => obtain rfl : a = 0 := zero; rfl
    | succ i =>
      simp only [nonzero, List.eraseIdx_cons_succ, List.filter_cons] at ih ⊢
      rw [ih i zero]

theorem eraseIdx_lt {x y : Point} {i : Nat} (hx : i < x.length) (hy : i < y.length)
    (same : x.getD i 0 = y.getD i 0) : x.eraseIdx i < y.eraseIdx i ↔ x < y := by
  induction i generalizing x y with
  | zero => match x, y with | a :: x, b :: y => obtain rfl : a = b := same; simp
  | succ i ih =>
    match x, y with
    | a :: x, b :: y =>
      simp only [List.eraseIdx_cons_succ, List.cons_lt_cons_iff,
        ih (Nat.lt_of_succ_lt_succ hx) (Nat.lt_of_succ_lt_succ hy) same]

/-- The number of the vertex fₖ(v). -/
def friend (T : Triangulation) (k v : Nat) : Nat := T.vertices.idxOf (f k (T.point v))

/-- v is a vertex of F₋ₖ. -/
def OnFacet (T : Triangulation) (k v : Nat) : Prop := v < T.vertices.length ∧ coordinate (T.point v) k = 0

section
variable (valid : T.Valid) (friends : VertexFriendly T) (hk : k ∈ upTo T.n) {u v : Nat}
include valid friends hk

theorem friend_spec (on : OnFacet T k v) :
    friend T k v < T.vertices.length ∧ T.point (friend T k v) = f k (T.point v) := by
  have length := length_point valid on.1
  have inside : k - 1 < (T.point v).length := by rw [mem_upTo] at hk; omega
  have member : f k (T.point v) ∈ T.vertices := friends _ (point_mem on.1) _
    (by simp [f, List.length_eraseIdx, inside]; omega) (nonzero_f on.2)
  exact ⟨List.idxOf_lt_length_of_mem member, point_idxOf member⟩

theorem eq_friend (on : OnFacet T k v) {w : Nat} (hw : w < T.vertices.length)
    (image : T.point w = f k (T.point v)) : w = friend T k v :=
  have spec := friend_spec valid friends hk on
  point_injective valid hw spec.1 (image.trans spec.2.symm)

theorem coordinate_friend (on : OnFacet T k v) {j : Nat} (hj : j ∈ upTo T.n) :
    coordinate (T.point (friend T k v)) j = coordinate (T.point v) (π k j) := by
  rw [(friend_spec valid friends hk on).2, coordinate_f hk hj]

/-- fₖ keeps the lexicographic order. -/
theorem rank_friend (hu : OnFacet T k u) (hv : OnFacet T k v) :
    rank T (friend T k u) < rank T (friend T k v) ↔ rank T u < rank T v := by
  have inside {v} (on : OnFacet T k v) : k - 1 < (T.point v).length := by
    rw [length_point valid on.1]; rw [mem_upTo] at hk; omega
  rw [rank_lt_iff (friend_spec valid friends hk hu).1, rank_lt_iff hu.1, (friend_spec valid friends hk hu).2,
    (friend_spec valid friends hk hv).2, f, f, hu.2, hv.2, List.cons_lt_cons_self,
    eraseIdx_lt (inside hu) (inside hv) (hu.2.trans hv.2.symm)]

theorem friend_injective (hu : OnFacet T k u) (hv : OnFacet T k v) (same : friend T k u = friend T k v) :
    u = v := by
  have first := rank_friend valid friends hk hu hv
  have second := rank_friend valid friends hk hv hu
  rw [same] at first second
  exact rank_injective valid hu.1 hv.1 (by omega)

end

theorem exists_image (valid : T.Valid) (friendly : Friendly T) (hk : k ∈ upTo T.n) {c : Int × Simplex}
    (member : c ∈ T.facet k) : ∃ d ∈ T.facet 1, (c.2.map (friend T k)).Perm d.2 := by
  obtain ⟨d, hd, image⟩ := friendly.2 k hk c member
  have glued := glued_of_valid valid
  refine ⟨d, hd, perm_of_subset (List.pairwise_map.mpr ?_) (List.forall_mem_map.mpr fun v hv => ?_) ?_⟩
  · exact (glued.face_nodup (facet_subset T k c member)).imp_of_mem fun hu hv =>
      mt (friend_injective valid friendly.1 hk (facet_vertex valid member hu) (facet_vertex valid member hv))
  · obtain ⟨w, hw, same⟩ := image v hv
    rwa [← eq_friend valid friendly.1 hk (facet_vertex valid member hv) (facet_vertex valid hd hw).1 same]
  · have := (glued.face (facet_subset T k c member)).1
    have := (glued.face (facet_subset T 1 d hd)).1
    rw [List.length_map]; omega

/-- The sign of π₋ₖ. -/
def flip (n k : Nat) : Rat := Det ((upTo n).map unit) ((upTo n).map (π k))

theorem flip_spec {n : Nat} (hk : k ∈ upTo n) : (flip n k = 1 ∨ flip n k = -1) ∧
    ∀ rows, Det rows (upTo n) = flip n k * Det rows ((upTo n).map (π k)) := by
  obtain ⟨ε, unit, sign⟩ := exists_sign (π_perm hk)
  have identity := (parity_of_sorted (c := upTo n) List.pairwise_lt_range').2
  simp only [flip, sign _ (Det_columns_alternating _), identity, Rat.mul_one]
  exact ⟨unit, fun _ => by grind⟩

/-- The row x is the row y, with its columns renamed by π₋ₖ. -/
def Renamed (n k : Nat) (x y : Row) : Prop := ∀ j ∈ upTo n, x (π k j) = y j

theorem cone_renamed {n : Nat} (hk : k ∈ upTo n) {m m' : Nat → Row} {q q' : Row} {face : Simplex}
    {σ : Nat → Nat} (rows : ∀ v ∈ face, Renamed n k (m v) (m' (σ v))) (apex : Renamed n k q q') :
    cone n m q face = flip n k * cone n m' q' (face.map σ) := by
  have := Det_rename (l := face.map (fun v => (m v, m' (σ v))) ++ [(q, q')]) (x := Prod.fst) (y := Prod.snd)
    (π k) (forall_concat rows apex)
  simp only [List.map_append, List.map_map] at this
  rw [cone, (flip_spec hk).2, cone, List.map_map]; exact congrArg _ this

/-- A sum over F₋ₖ, moved to F₋₁. -/
theorem total_facet (valid : T.Valid) (friendly : Friendly T) (hk : k ∈ upTo T.n) {g h : Simplex → Rat}
    (alternating : Alternating g) (related : ∀ c ∈ T.facet k, h c.2 = flip T.n k * g (c.2.map (friend T k))) :
    total (T.facet k) h = total (T.facet 1) g := by
  have glued := glued_of_valid valid
  obtain ⟨image, spec⟩ : ∃ image : Int × Simplex → Int × Simplex, ∀ c ∈ T.facet k,
      image c ∈ T.facet 1 ∧ (c.2.map (friend T k)).Perm (image c).2 :=
    Classical.skolem.mp fun c =>
      show ∃ d, c ∈ T.facet k → d ∈ T.facet 1 ∧ (c.2.map (friend T k)).Perm d.2 from
      if h : c ∈ T.facet k then (exists_image valid friendly hk h).imp fun _ h _ => h else ⟨c, (absurd · h)⟩
  have areas (c) (member : c ∈ T.facet k) : cone T.n (position T) (unit k) c.2
      = flip T.n k * cone T.n (position T) (unit 1) (c.2.map (friend T k)) :=
    cone_renamed hk (fun v hv j hj =>
      (coordinate_friend valid friendly.1 hk (facet_vertex valid member hv) hj).symm)
      fun j => unit_π (one_mem hk)
  -- A face and its image both have positive area, which fixes the sign between their orientations.
  have moved {g h : Simplex → Rat} (alternating : Alternating g)
      (related : ∀ c ∈ T.facet k, h c.2 = flip T.n k * g (c.2.map (friend T k))) :
      total (T.facet k) h = total ((T.facet k).map image) g := by
    rw [total, total, sum_map]
    refine sum_congr fun c member => ?_
    obtain ⟨η, hη, sign⟩ := exists_sign (spec c member).2
    obtain ⟨hc, here⟩ := facet_orientation valid hk member
    obtain ⟨hd, there⟩ := facet_orientation valid (one_mem hk) (spec c member).1
    rw [areas c member, sign _ (cone_alternating _ _ _)] at here
    rw [related c member, sign g alternating]
    generalize cone _ _ _ _ = area at here there
    have : (c.1 : Rat) * flip T.n k * η = (image c).1 := by
      have hε := (flip_spec hk).1
      clear related areas spec sign
      rcases hc with hc | hc <;> rcases hd with hd | hd <;> rcases hη with rfl | rfl <;>
        rcases hε with hε | hε <;> simp [hc, hd, hε, Rat.neg_mul] at here there ⊢ <;> grind
    rw [← this, Rat.mul_assoc, Rat.mul_assoc]
  -- The images are distinct and have total area 1, so they leave no face of F₋₁ out.
  have within {c d} (hc : c ∈ T.facet k) (hd : d ∈ T.facet k) (same : image c = image d) (v) (hv : v ∈ c.2) :
      v ∈ d.2 := by
    obtain ⟨u, hu, equal⟩ := List.mem_map.mp
      ((spec d hd).2.symm.subset (same ▸ (spec c hc).2.subset (List.mem_map_of_mem hv)))
    rwa [← friend_injective valid friendly.1 hk (facet_vertex valid hd hu) (facet_vertex valid hc hv) equal]
  have distinct : ((T.facet k).map image).Nodup :=
    List.pairwise_map.mpr <| (facet_distinct valid k).imp_of_mem fun {c d} hc hd => mt fun same =>
      have hc' := facet_subset T k c hc
      have hd' := facet_subset T k d hd
      List.Perm.eq_of_pairwise (le := (· < ·)) (fun _ _ _ _ _ _ => by omega)
        (glued.face hc').2.1 (glued.face hd').2.1
        ((List.perm_ext_iff_of_nodup (glued.face_nodup hc') (glued.face_nodup hd')).mpr
          fun v => ⟨within hc hd same v, within hd hc same.symm v⟩)
  obtain ⟨rest, perm⟩ := exists_perm_append distinct (List.forall_mem_map.mpr fun c h => (spec c h).1)
  have parts (g) : total (T.facet 1) g = total ((T.facet k).map image) g + total rest g := by
    rw [total, sum_perm perm, List.map_append, List.sum_append]; rfl
  obtain rfl : rest = [] := Classical.byContradiction fun nonempty => by
    have positive : 0 < total rest (cone T.n (position T) (unit 1)) := sum_pos nonempty fun d h =>
      (facet_orientation valid (one_mem hk) (perm.symm.subset (List.mem_append_right _ h))).2
    have := parts (cone T.n (position T) (unit 1))
    rw [← moved (cone_alternating _ _ _) areas, facet_volume valid hk,
      facet_volume valid (one_mem hk)] at this
    exact Rat.ne_of_gt positive (Rat.add_left_cancel 1 (by rw [← this, Rat.add_zero]))
  rw [moved alternating related, parts]; exact (Rat.add_zero _).symm

end Proof
