/-! ## Step 2: from one map to another, a vertex at a time -/

namespace Proof
variable {T : Triangulation} {φ ψ : Nat → Row}

/-- The place of a vertex in the lexicographic order of coordinates. -/
def rank (T : Triangulation) (v : Nat) : Nat := T.vertices.countP (· < T.point v)

theorem countP_lt {α : Type} {l : List α} {p q : α → Bool} (weaker : ∀ a, p a → q a) {a : α}
    (member : a ∈ l) (hp : ¬ p a) (hq : q a) : l.countP p < l.countP q := by
  obtain ⟨x, y, rfl⟩ := List.append_of_mem member
  have := List.countP_mono_left (l := x) fun a _ => weaker a
  have := List.countP_mono_left (l := y) fun a _ => weaker a
  simp [hp, hq]; omega

theorem rank_lt_iff {u v : Nat} (hu : u < T.vertices.length) :
    rank T u < rank T v ↔ T.point u < T.point v := by
  constructor
  · refine fun h => Classical.byContradiction fun not => Nat.not_le.mpr h (List.countP_mono_left ?_)
    simp only [decide_eq_true_eq]
    exact fun x _ lt => Std.lt_of_lt_of_le lt (List.not_lt.mp not)
  · refine fun h => countP_lt ?_ (point_mem hu) (by simp) (by simpa)
    simp only [decide_eq_true_eq]
    exact fun x lt => List.lt_trans lt h

theorem rank_injective (valid : T.Valid) {u v : Nat} (hu : u < T.vertices.length)
    (hv : v < T.vertices.length) (same : rank T u = rank T v) : u = v :=
  point_injective valid hu hv <| List.le_antisymm
    (List.not_lt.mp (mt (rank_lt_iff hv).mpr (by omega)))
      (List.not_lt.mp (mt (rank_lt_iff hu).mpr (by omega)))

/-- φ on the first t vertices, and ψ on the others. -/
def mixed (T : Triangulation) (φ ψ : Nat → Row) (t : Nat) : Nat → Row :=
  fun u => if rank T u < t then φ u else ψ u

/-- The volume that a face sweeps while its vertices move from ψ to φ in turn. -/
def swept (T : Triangulation) (φ ψ : Nat → Row) (face : Simplex) : Rat :=
  ∑ v ∈ face, cone T.n (mixed T φ ψ (rank T v + 1)) (ψ v) face

theorem swept_alternating (T : Triangulation) (φ ψ : Nat → Row) : Alternating (swept T φ ψ) := by
  intro p a b q
  rw [swept, swept, sum_perm ((List.Perm.swap b a q).append_left p), ← Rat.one_mul (-_), Rat.mul_neg,
    ← Rat.neg_mul, mul_sum]
  exact sum_congr fun v _ => by rw [cone_alternating]; grind

theorem Glued.face_nodup (glued : Glued T) {c : Int × Simplex} (member : c ∈ T.boundary) : c.2.Nodup :=
  (glued.face member).2.1.imp Nat.ne_of_lt

/-- Moving the vertex of rank t changes the volume by cones over the boundary faces that hold it. -/
theorem vol_mixed_succ (valid : T.Valid) (hφ : SumsToOne T φ) (hψ : SumsToOne T ψ) (t : Nat) :
    vol T (mixed T φ ψ (t + 1)) = vol T (mixed T φ ψ t) + total T.boundary fun face =>
      ∑ v ∈ face, if rank T v = t then cone T.n (mixed T φ ψ (rank T v + 1)) (ψ v) face else 0 := by
  have glued := glued_of_valid valid
  have sums (t) : SumsToOne T (mixed T φ ψ t) := fun v hv => by
    unfold mixed; split; exact hφ v hv; exact hψ v hv
  have still (u) (h : rank T u ≠ t) : mixed T φ ψ (t + 1) u = mixed T φ ψ t u := by
    simp only [mixed, show rank T u < t + 1 ↔ rank T u < t by omega]
  by_cases moved : ∃ v < T.vertices.length, rank T v = t
  · obtain ⟨v, hv, rfl⟩ := moved
    rw [glued.vol_eq_cones (sums _) (hψ v hv), glued.vol_eq_cones (sums _) (hψ v hv), ← total_add]
    refine total_congr fun c member => ?_
    have others (u) (hu : u ∈ c.2) (other : u ≠ v) : rank T u ≠ rank T v :=
      mt (rank_injective valid ((glued.face member).2.2 u hu) hv) other
    by_cases holds : v ∈ c.2
    · have flat : cone T.n (mixed T φ ψ (rank T v)) (ψ v) c.2 = 0 := by
        simpa [cone, mixed] using ((Det_rows_alternating (upTo T.n)).map (mixed T φ ψ (rank T v))).repeated
          (l := c.2 ++ [v]) fun h => (List.nodup_append.mp h).2.2 v holds v (.head _) rfl
      rw [flat, sum_single (glued.face_nodup member) holds, if_pos rfl, Rat.zero_add]
      exact fun u hu other => if_neg (others u hu other)
    · have others (u) (hu : u ∈ c.2) := others u hu fun same => holds (same ▸ hu)
      rw [sum_zero fun u hu => if_neg (others u hu), Rat.add_zero]
      exact cone_congr fun u hu => still u (others u hu)
  · have none (u) (hu : u < T.vertices.length) : rank T u ≠ t := fun h => moved ⟨u, hu, h⟩
    rw [total_zero (chain := T.boundary), Rat.add_zero]
    · exact total_congr fun c h => by
        rw [List.map_congr_left fun u hu => still u (none u ((glued.listed c h).2.2 u hu))]
    · exact fun c h => sum_zero fun u hu => if_neg (none u ((glued.face h).2.2 u hu))

/-- Two maps' volumes differ by what the n facets sweep. -/
theorem vol_eq_add_swept (valid : T.Valid) (hφ : SumsToOne T φ) (hψ : SumsToOne T ψ) :
    vol T φ = vol T ψ + ∑ k ∈ upTo T.n, total (T.facet k) (swept T φ ψ) := by
  have upToRank (t) : vol T (mixed T φ ψ t) = vol T ψ + total T.boundary fun face =>
      ∑ v ∈ face, if rank T v < t then cone T.n (mixed T φ ψ (rank T v + 1)) (ψ v) face else 0 := by
    induction t with
    | zero => rw [total_zero fun c _ => sum_zero fun v _ => if_neg (Nat.not_lt_zero _), Rat.add_zero]; rfl
    | succ t ih =>
      rw [vol_mixed_succ valid hφ hψ, ih, Rat.add_assoc, ← total_add]
      refine congrArg _ (total_congr fun c _ => ?_)
      rw [← sum_add]
      exact sum_congr fun v _ => by grind
  have bound (v) : rank T v < T.vertices.length + 1 := Nat.lt_succ_of_le List.countP_le_length
  have last : mixed T φ ψ (T.vertices.length + 1) = φ := funext fun v => if_pos (bound v)
  have := upToRank (T.vertices.length + 1)
  simp only [last, bound, if_true] at this
  rw [← total_boundary valid]; exact this

end Proof
