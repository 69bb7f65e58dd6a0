/-! ## The mean over the induced labelings is one value at the shares of the labels -/

namespace Proof
variable {T : Triangulation} {L : Labeling}

/-- The map m, but with the row x at v. -/
def update (m : Nat → Row) (v : Nat) (x : Row) : Nat → Row := fun u => if u = v then x else m u

/-- At any one vertex, G of a mean of unit rows is the mean of G. -/
def Affine (G : (Nat → Row) → Rat) : Prop :=
  ∀ m v A, A ≠ [] → ∑ a ∈ A, G (update m v (unit a)) = A.length * G (update m v (share A))

theorem Affine.sum {α : Type} {l : List α} {G : α → (Nat → Row) → Rat} (each : ∀ a ∈ l, Affine (G a)) :
    Affine fun m => ∑ a ∈ l, G a m := fun m v A nonempty => by
  rw [sum_comm, mul_sum]; exact sum_congr fun a h => each a h m v A nonempty

theorem Affine.total {chain : Chain} {G : (Nat → Row) → Simplex → Rat}
    (each : ∀ c ∈ chain, Affine (G · c.2)) : Affine fun m => total chain (G m) :=
  .sum fun c h m v A nonempty => by rw [← mul_sum, each c h m v A nonempty]; grind

/-- A cone is affine in the rows of any of its vertices. -/
theorem affine_cone (n : Nat) (free : Nat → Prop) [DecidablePred free] (ψ : Nat → Row) (q : Row)
    {face : Simplex} (nodup : face.Nodup) :
    Affine fun m => cone n (fun u => if free u then m u else ψ u) q face := by
  intro m v A nonempty
  let rows (m : Nat → Row) (u : Nat) := if free u then m u else ψ u
  have same (x) (l : Simplex) (h : ¬ (v ∈ l ∧ free v)) : l.map (rows (update m v x)) = l.map (rows m) :=
    List.map_congr_left fun u hu => by simp only [rows, update]; grind
  show ∑ a ∈ A, cone n (rows _) q face = _ * cone n (rows _) q face
  by_cases holds : v ∈ face ∧ free v
  · obtain ⟨p, r, rfl⟩ := List.append_of_mem holds.1
    have fresh := (List.nodup_cons.mp (List.perm_middle.nodup nodup)).1
    have here (x) : rows (update m v x) v = x := by simp [rows, update, holds.2]
    simp only [cone, List.map_append, List.map_cons, List.append_assoc, List.cons_append, here,
      same _ p fun h => fresh (List.mem_append_left _ h.1),
      same _ r fun h => fresh (List.mem_append_right _ h.1)]
    exact Det_share _ _ _ nonempty
  · simp only [cone, same _ face holds, sum_const]

/-- The share of each label at each vertex. Past the last vertex an induced labeling is 0. -/
def shares (L : Labeling) : Nat → Row := fun v => share (L.getD v [0])

theorem share_singleton (a : Nat) : share [a] = unit a := by funext j; simp [share]; grind

theorem length_induced (L : Labeling) : (induced L).length = (L.map List.length).prod := by
  rw [induced, List.length_map]
  induction L with
  | nil => rfl
  | cons A L ih => simp [choices, ih, List.map_const']

theorem Affine.mean {G : (Nat → Row) → Rat} (affine : Affine G) (nonempty : ∀ A ∈ L, A ≠ []) :
    ∑ ℓ ∈ induced L, G (units ℓ) = (induced L).length * G (shares L) := by
  rw [length_induced, induced, sum_map]
  induction L generalizing G with
  | nil =>
    have : shares [] = units fun _ => 0 := funext fun _ => share_singleton 0
    simp [choices, this, Rat.add_zero]
  | cons A L ih =>
    let push (x : Row) (m : Nat → Row) : Nat → Row := fun | 0 => x | v + 1 => m v
    have later (x m v y) : push x (update m v y) = update (push x m) (v + 1) y := by
      funext u; cases u <;> simp [push, update]
    have first (x) : update (shares (A :: L)) 0 x = push x (shares L) := by funext u; cases u <;> rfl
    have chosen (a c) : units ((a :: c).getD · 0) = push (unit a) (units (c.getD · 0)) := by
      funext u; cases u <;> rfl
    have all : shares (A :: L) = push (share A) (shares L) := by funext u; cases u <;> rfl
    have rest (x) := ih (G := fun m => G (push x m))
      (fun m v B h => by simp only [later]; exact affine _ _ B h) fun B h => nonempty B (.tail _ h)
    have head := affine (shares (A :: L)) 0 A (nonempty A (.head _))
    simp only [first] at head
    simp only [choices, sum_flatMap, sum_map, chosen, rest, ← mul_sum, head, all, List.map_cons,
      List.prod_cons, Rat.natCast_mul]
    grind

theorem shares_eq (labeling : IsLabeling T L) {v : Nat} (hv : v < T.vertices.length) :
    shares L v = share (labels L v) := by
  rw [← labeling.1] at hv; simp [shares, labels, hv]

theorem shares_sums (labeling : IsLabeling T L) : SumsToOne T (shares L) := fun v hv => by
  rw [shares_eq labeling hv]; exact sum_share (labels_spec labeling hv).1 (labels_spec labeling hv).2

theorem sum_bdegOn (glued : Glued T) (labeling : IsLabeling T L) {part : Chain}
    (subset : ∀ c ∈ part, c ∈ T.boundary) : ∑ ℓ ∈ induced L, bdegOn T.n part ℓ
      = (induced L).length * total part (cone T.n (shares L) (centre T.n)) := by
  rw [sum_congr fun ℓ h => bdegOn_eq_cones glued (induced_inRange labeling h) subset]
  exact (Affine.total (G := fun m => cone T.n m (centre T.n)) fun c h =>
    affine_cone T.n (fun _ => True) (shares L) _ (glued.face_nodup (subset c h))).mean
      fun A h => (labeling.2 A h).1

/-- N times what a facet sweeps on the way to the shares is a sum of determinants of unit rows. -/
theorem swept_whole (glued : Glued T) (labeling : IsLabeling T L) (start : Nat → Nat) (k : Nat) :
    Whole ((induced L).length * total (T.facet k) (swept T (shares L) (units start))) := by
  have affine : Affine fun m => total (T.facet k) (swept T m (units start)) :=
    .total fun c h => .sum fun v _ =>
      affine_cone T.n (rank T · < rank T v + 1) _ _ (glued.face_nodup (facet_subset T k c h))
  rw [← affine.mean fun A h => (labeling.2 A h).1]
  refine .sum fun ℓ _ => total_whole fun face => .sum fun v _ => Det_whole ?_ (nodup_upTo _)
  exact forall_concat (fun u _ => by unfold mixed; split <;> exact unit_whole _) (unit_whole _)

end Proof
