/-! ## The chains that a triangulation gives the faces of the simplex -/

namespace Proof
variable {α : Type} {T : Triangulation} {n j k : Nat} {Z J : List Nat} {g : List Point → Rat}

/-- Each piece is in Z, the empty ones, or in J. -/
def Splits (n : Nat) (Z J : List Nat) : Prop := (Z ++ J).Perm (upTo n)

theorem splits_cons : Splits n (k :: Z) J ↔ Splits n Z (k :: J) :=
  ⟨List.perm_middle.trans, List.perm_middle.symm.trans⟩

theorem Splits.take (splits : Splits n Z J) (hj : j ∈ J) : Splits n (j :: Z) (J.erase j) :=
  splits_cons.mpr (((List.perm_cons_erase hj).symm.append_left Z).trans splits)

theorem Splits.nodup (splits : Splits n Z J) : J.Nodup :=
  (List.nodup_append.mp (splits.symm.nodup (nodup_upTo n))).2.1

/-- g on the simplices of F₋ₖ, and 0 on others. -/
def within (k : Nat) (g : List Point → Rat) (s : List Point) : Rat :=
  if ∀ x ∈ s, coordinate x k = 0 then g s else 0

theorem total_within (chain : Chain) (g : List Point → Rat) :
    total (chain.filter fun (_, s) => T.InFacet k s) (fun s => g (s.map T.point))
      = total chain fun s => within k g (s.map T.point) := by
  rw [total, sum_filter]
  refine sum_congr fun c _ => ?_
  simp only [within, List.forall_mem_map, decide_eq_true_eq]
  split <;> simp

/-- The sum of g over the face in which the pieces Z are empty. The chain of F₋ₖ is the part of the
boundary that lies there, and so on down. -/
def part (T : Triangulation) : List Nat → (List Point → Rat) → Rat
  | [], g => total T.oriented fun s => g (s.map T.point)
  | k :: Z, g => part T Z (δ (within k g))

/-- The points are vertices of one simplex. -/
def InCell (T : Triangulation) (s : List Point) : Prop := ∃ t ∈ T.simplices, s ⊆ t.map T.point

theorem InCell.vertices (valid : T.Valid) {s : List Point} (cell : InCell T s) {x : Point} (hx : x ∈ s) :
    x ∈ T.vertices := by
  obtain ⟨t, ht, subset⟩ := cell
  obtain ⟨v, hv, rfl⟩ := List.mem_map.mp (subset hx)
  exact point_mem ((valid.listed t ht).2.2 v hv)

theorem InCell.sums (valid : T.Valid) {s : List Point} (cell : InCell T s) (x : Point) (hx : x ∈ s) :
    ∑ k ∈ upTo T.n, coordinate x k = 1 :=
  (InSimplex.coordinates (valid.inside x (cell.vertices valid hx))).1

theorem IsChain.sum {β : Type} {S : List α → Prop} {D : (List α → Rat) → β → Rat} {l : List β}
    (each : ∀ b ∈ l, IsChain S (D · b)) : IsChain S fun g => ∑ b ∈ l, D g b := by
  induction l with
  | nil => exact .zero
  | cons b l ih =>
    simpa [Rat.sub_eq_add_neg, Rat.neg_mul] using
      (each b (.head _)).sub ((ih fun a h => each a (.tail _ h)).signed (.inr rfl))

/-- The sign of an order of the pieces. -/
def order (n : Nat) : List Nat → Rat := Det ((upTo n).map unit)

theorem order_spec {l : List Nat} (perm : l.Perm (upTo n)) :
    (order n l = 1 ∨ order n l = -1) ∧ ∀ g, Alternating g → g l = order n l * g (upTo n) := by
  obtain ⟨ε, unit, sign⟩ := exists_sign perm
  rw [order, sign _ (Det_columns_alternating _), (parity_of_sorted (c := upTo n) List.pairwise_lt_range').2,
    Rat.mul_one]
  exact ⟨unit, sign⟩

section
variable (valid : T.Valid)
include valid

/-- No simplex of a face is flat, so none lies in a smaller face. -/
theorem part_chain (splits : Splits T.n Z J) : IsChain
    (fun s => InCell T s ∧ (∀ k ∈ Z, ∀ x ∈ s, coordinate x k = 0) ∧ minor coordinate J s ≠ 0) (part T Z) := by
  induction Z generalizing J with
  | nil =>
    refine .sum (List.forall_mem_map.mpr fun s hs => ?_)
    have solid := valid.notFlat s hs
    have sign : ((T.volume s).num.sign : Rat) = 1 ∨ ((T.volume s).num.sign : Rat) = -1 := by
      rcases sign_cases (T.volume s) with h | h | h <;> simp [h.2]; exact absurd h.1 solid
    refine .signed (.simplex ⟨⟨s, hs, List.Subset.refl _⟩, nofun, fun flat => solid ?_⟩) sign
    obtain ⟨unit, sign⟩ := order_spec (l := J) splits
    rw [minor, List.map_map, sign _ (Det_columns_alternating _), Rat.mul_eq_zero] at flat
    exact (volume_eq_Det (valid.listed s hs).1).trans (flat.resolve_left (by grind))
  | cons k Z ih =>
    refine (ih (splits_cons.mp splits)).bind fun s ⟨⟨t, ht, cell⟩, zero, solid⟩ => .expand fun x r perm => ?_
    have face : r ⊆ s := fun _ h => perm.subset (.tail _ h)
    unfold within; split
    next empty =>
      refine .simplex ⟨⟨t, ht, face.trans cell⟩,
        List.forall_mem_cons.mpr ⟨empty, fun i hi y hy => zero i hi y (face hy)⟩, fun flat => solid ?_⟩
      obtain ⟨ε, _, sign⟩ := exists_sign perm.symm
      rw [sign (minor _ _) ((Det_rows_alternating _).map _), minor_cons, expand, flat, expand_zero]
      · grind
      · exact fun y _ perm => by rw [empty y (perm.subset (.head _)), Rat.zero_mul]
    next => exact .zero

theorem part_within (splits : Splits T.n Z J) (hk : k ∈ Z) : part T Z (within k g) = part T Z g :=
  (part_chain valid splits).congr fun _ h => if_pos (h.2.1 k hk)

theorem part_without (splits : Splits T.n Z J) (hk : k ∈ J) : part T Z (within k g) = 0 :=
  (part_chain valid splits).vanishes fun _ h => if_neg fun zero => h.2.2 (minor_zero hk zero)

theorem part_δ (g : List Point → Rat) :
    part T [] (δ g) = -(-1) ^ T.n * total T.boundary fun s => g (s.map T.point) := by
  rw [← (glued_of_valid valid).stokes, ← total_mul]
  refine total_congr fun c member => ?_
  have := sign_squared T.n
  rw [δ, expand_map, around, ((glued_of_valid valid).listed c member).1]; grind

theorem part_facet (k : Nat) (g : List Point → Rat) :
    part T [k] g = -(-1) ^ T.n * total (T.facet k) fun s => g (s.map T.point) := by
  rw [part, part_δ valid, ← total_within]; rfl

/-- The boundary of a face is the sum of its facets. -/
def Stokes (T : Triangulation) (Z : List Nat) : Prop :=
  ∀ J, Splits T.n Z J → ∀ g, part T Z (δ g) = ∑ k ∈ J, part T (k :: Z) g

/-- That boundary has no boundary, so the boundary of one facet lies in the others. -/
theorem Stokes.facet (stokes : Stokes T Z) (splits : Splits T.n (k :: Z) J) (g : List Point → Rat) :
    part T (k :: Z) (δ g) = -∑ j ∈ J, part T (k :: j :: Z) g := by
  have none := stokes _ (splits_cons.mp splits) (δ (within k g))
  have same : part T (k :: Z) (δ (within k g)) = part T (k :: Z) (δ g) :=
    (part_chain valid splits).congr fun s h => expand_congr fun _ r perm =>
      if_pos fun x hx => h.2.1 k (.head _) x (perm.subset (.tail _ hx))
  rw [δ_δ, (part_chain valid (splits_cons.mp splits)).vanishes fun _ _ => rfl, List.map_cons, List.sum_cons,
    same] at none
  simp only [part.eq_2 T _ k] at none ⊢; grind

theorem Stokes.swap (stokes : Stokes T Z) (splits : Splits T.n (k :: Z) J) (hj : j ∈ J)
    (g : List Point → Rat) : part T (j :: k :: Z) g = -part T (k :: j :: Z) g := by
  have other {i} (hi : i ∈ J) : Splits T.n (k :: i :: Z) (J.erase i) :=
    (List.Perm.swap ..).trans (splits.take hi)
  rw [part, stokes.facet valid splits, sum_single splits.nodup hj, part_within valid (other hj) (by simp)]
  exact fun i hi ne => part_without valid (other hi) ((List.mem_erase_of_ne ne.symm).mpr hj)

theorem stokes (Z : List Nat) : Stokes T Z := by
  induction Z with
  | nil =>
    intro J splits g
    rw [sum_perm (show J.Perm _ from splits), part_δ valid, total_boundary valid, mul_sum]
    exact sum_congr fun k _ => (part_facet valid k g).symm
  | cons k Z ih =>
    intro J splits g
    rw [ih.facet valid splits, ← Rat.one_mul (List.sum _), ← Rat.neg_mul, mul_sum]
    exact sum_congr fun j hj => by rw [ih.swap valid splits hj, Rat.neg_mul, Rat.one_mul]

/-- Emptying the pieces in another order changes only the sign. -/
theorem part_perm {Z' : List Nat} (perm : Z.Perm Z') (splits : Splits T.n Z J) {A : List Nat → Rat}
    (alternating : Alternating A) : A Z * part T Z g = A Z' * part T Z' g := by
  induction perm generalizing J A g with
  | nil => rfl
  | cons k _ ih => exact ih (splits_cons.mp splits) (alternating.cons k)
  | swap j k Z =>
    have := alternating [] k j Z
    rw [(stokes valid Z).swap valid (splits_cons.mp splits) (.head _)]; grind
  | trans perm _ first second =>
    exact (first splits alternating).trans (second ((perm.symm.append_right J).trans splits) alternating)

/-- Each face has the volume of the simplex. -/
theorem part_volume (splits : Splits T.n Z J) :
    part T Z (minor coordinate J) = order T.n (Z.reverse ++ J) := by
  induction Z generalizing J with
  | nil =>
    rw [← Rat.mul_one (order _ _), ← vol_position valid, vol, ← total_mul]
    exact total_congr fun c _ => by
      rw [minor, List.map_map]; exact (order_spec (l := J) splits).2 _ (Det_columns_alternating _)
  | cons k Z ih =>
    have above := splits_cons.mp splits
    have doors := stokes valid Z _ above (minor coordinate J)
    rw [List.map_cons, List.sum_cons, sum_zero, Rat.add_zero] at doors
    · rw [← doors, List.reverse_cons, List.append_assoc, List.singleton_append, ← ih above]
      refine (part_chain valid above).congr fun s ⟨cell, zero, _⟩ => ?_
      rw [δ_minor (cell.sums valid), sum_single (nodup_upTo _) (splits.subset (.head _))]
      intro a ha ne
      rcases List.mem_append.mp (List.mem_of_ne_of_mem ne (splits.symm.subset ha)) with h | h
      · exact minor_zero (.head _) (zero a h)
      · exact (Det_columns_alternating _).repeated (by simp [h])
    · exact fun j hj => (part_chain valid (above.take (.tail _ hj))).vanishes fun s h =>
        minor_zero hj (h.2.1 j (.head _))

theorem part_friend (friendly : Friendly T) (hk : k ∈ upTo T.n) (range : ∀ j ∈ Z, j ∈ upTo T.n)
    (alternating : Alternating g) :
    part T ((Z ++ [1]).map (π k)) (fun s => g (s.map (f k))) = flip T.n k * part T (Z ++ [1]) g := by
  induction Z generalizing g with
  | nil =>
    show part T [k] _ = _ * part T [1] g
    rw [part_facet valid, part_facet valid, ← total_facet valid friendly hk (alternating.map T.point)
      (h := fun s => flip T.n k * g ((s.map T.point).map (f k))), total_mul]
    · have := (flip_spec hk).1; grind
    · intro c member
      rw [List.map_map, List.map_map]
      exact congrArg (_ * g ·) (List.map_congr_left fun v hv =>
        (friend_spec valid friendly.1 hk (facet_vertex valid member hv)).2.symm)
  | cons j Z ih =>
    rw [List.cons_append, List.map_cons, part, part, ← ih (fun i h => range i (.tail _ h))]
    · simp only [δ, expand_map, within, List.forall_mem_map, coordinate_f hk (range j (.head _))]; rfl
    · refine expand_alternating fun _ p a b q => ?_
      simp only [within, ((List.Perm.swap b a q).append_left p).mem_iff, alternating p a b q]
      split <;> rfl

end

theorem Alternating.reverse {g : List α → Rat} (h : Alternating g) : Alternating fun l => g l.reverse :=
  fun p a b q => by simpa using h q.reverse b a p.reverse

theorem Alternating.expand {A : List α → Rat} (h : Alternating A) (w : α → Rat) (l : List α) :
    expand (fun a r => A (a :: r) * w a) l = A l * ∑ a ∈ l, w a := by
  induction l generalizing A with
  | nil => exact (Rat.mul_zero _).symm
  | cons a l ih =>
    rw [Proof.expand, expand_congr (h := fun b r => -1 * (A (a :: b :: r) * w b)), expand_mul, ih (h.cons a)]
    · simp; grind
    · intro b r _; have := h [] b a r; grind

def others (n : Nat) (J : List Nat) : List Nat := (upTo n).filter (· ∉ J)

theorem splits_others (hJ : J.Sublist (upTo n)) : Splits n (others n J) J :=
  (List.perm_ext_iff_of_nodup (List.nodup_append.mpr ⟨(nodup_upTo n).filter _, hJ.nodup (nodup_upTo n),
    by simp only [List.mem_filter]; grind⟩) (nodup_upTo n)).mpr fun j => by
      have := hJ.subset (a := j); simp only [List.mem_append, List.mem_filter]; grind

/-- The chain of F_J, oriented by the order of J. -/
def onFace (T : Triangulation) (J : List Nat) (g : List Point → Rat) : Rat :=
  order T.n ((others T.n J).reverse ++ J) * part T (others T.n J) g

theorem onFace_eq (valid : T.Valid) (splits : Splits T.n Z J) (g : List Point → Rat) :
    onFace T J g = order T.n (Z.reverse ++ J) * part T Z g := by
  refine (part_perm valid (.trans (.of_eq ?_) (splits.filter _)) splits
    ((Det_columns_alternating _).append J).reverse).symm
  have apart := (List.nodup_append.mp (splits.symm.nodup (nodup_upTo _))).2.2
  rw [List.filter_append, List.filter_eq_self.mpr (by grind), List.filter_eq_nil_iff.mpr (by simp),
    List.append_nil]

theorem Splits.reverse (splits : Splits n Z J) : (Z.reverse ++ J).Perm (upTo n) :=
  (Z.reverse_perm.append_right J).trans splits

theorem faces_of_valid (valid : T.Valid) : Faces T.n (InCell T) (onFace T) where
  chain J hJ := ((part_chain valid (splits_others hJ)).signed (order_spec (splits_others hJ).reverse).1).mono
    fun s h => ⟨h.1, fun k hk out => h.2.1 k (by simp [others, hk, out])⟩
  boundary J hJ g := by
    have splits := splits_others hJ
    have alternating : Alternating fun l => order T.n ((others T.n J).reverse ++ l) := fun p a b q => by
      simpa [order] using Det_columns_alternating _ ((others T.n J).reverse ++ p) a b q
    rw [onFace, stokes valid _ J splits, ← alternating.expand]
    refine expand_congr fun j r perm => ?_
    rw [onFace_eq valid (splits_cons.mpr ((perm.append_left _).trans splits))]; simp

theorem onFace_nil (valid : T.Valid) (m : Point → Row) : onFace T [] (minor m []) = 1 := by
  have splits := splits_others (List.nil_sublist (upTo T.n))
  rw [minor_nil, ← minor_nil coordinate, onFace, part_volume valid splits]
  have := (order_spec splits.reverse).1; grind

theorem symmetric_of_friendly (valid : T.Valid) (friendly : Friendly T) :
    Symmetric T.n (InCell T) (onFace T) where
  toFaces := faces_of_valid valid
  empty := minor_nil coordinate ▸ onFace_nil valid coordinate
  friend k hk J hJ g alternating := by
    obtain ⟨Z, splits⟩ : ∃ Z, Splits T.n (Z ++ [1]) J := ⟨_, .trans (.append_right J
      ((List.perm_append_singleton ..).trans
        (List.perm_cons_erase (by simp [others, one_mem hk, hJ.2])).symm))
      (splits_others hJ.1)⟩
    have renamed : Splits T.n ((Z ++ [1]).map (π k)) (J.map (π k)) := by
      rw [Splits, ← List.map_append]; exact (splits.map _).trans (π_perm hk)
    have sign := (order_spec splits.reverse).2 _ ((Det_columns_alternating ((upTo T.n).map unit)).map (π k))
    rw [onFace_eq valid renamed, onFace_eq valid splits, ← List.map_reverse, ← List.map_append,
      show order _ _ = _ from sign,
      part_friend valid friendly hk (fun j h => splits.subset (by simp [h])) alternating, ← flip]
    have := (flip_spec hk).1; grind only

theorem holds_all_labels {L : Labeling} {p : Nat} (prime : IsPrime p) (power : T.n = p ^ k) (valid : T.Valid)
    (labeling : IsLabeling T L) (friendly : Friendly T) (consistent : Consistent T L) :
    ∃ s ∈ T.simplices, ∀ j ∈ upTo T.n, ∃ v ∈ s, j ∈ labels L v := by
  obtain ⟨_, ⟨s, hs, subset⟩, all⟩ := (symmetric_of_friendly valid friendly).holds_all prime power
    (consistentOn_vertices valid labeling consistent) fun _ cell _ => cell.vertices valid
  refine ⟨s, hs, fun j hj => ?_⟩
  obtain ⟨x, hx, held⟩ := all j hj
  obtain ⟨v, hv, rfl⟩ := List.mem_map.mp (subset hx)
  exact ⟨v, hv, (holds_point valid ((valid.listed s hs).2.2 v hv)).mp held⟩

end Proof
