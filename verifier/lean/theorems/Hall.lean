/-! ## Hall's theorem, by Rado's proof, and a matching from weights -/

namespace Proof.Cakes
open Classical
variable {n : Nat}

/-- How many of 1 to n are in S. -/
def size (n : Nat) (S : Nat → Prop) : Nat := (upTo n).countP (S ·)

theorem size_mono {S T : Nat → Prop} (subset : ∀ j ∈ upTo n, S j → T j) : size n S ≤ size n T :=
  List.countP_mono_left (by simpa using subset)

theorem size_union (n : Nat) (S T : Nat → Prop) :
    size n (fun j => S j ∨ T j) + size n (fun j => S j ∧ T j) = size n S + size n T := by
  unfold size
  induction upTo n with
  | nil => rfl
  | cons j l ih => by_cases s : S j <;> by_cases t : T j <;> simp [s, t] at ih ⊢ <;> omega

theorem size_single {j : Nat} (hj : j ∈ upTo n) : size n (· = j) = 1 := by
  have := (nodup_upTo n).count (a := j)
  rw [if_pos hj] at this
  exact this ▸ List.countP_congr (by simp)

theorem sum_indicator (n : Nat) (S : Nat → Prop) (c : Rat) :
    ∑ j ∈ upTo n, (if S j then c else 0) = size n S * c := by
  rw [size, List.countP_eq_length_filter, ← sum_const, sum_filter]; simp only [decide_eq_true_eq]

/-- The agents that an edge joins to some piece in S. -/
def joined (edges : List (Nat × Nat)) (S : Nat → Prop) (a : Nat) : Prop := ∃ j, S j ∧ (j, a) ∈ edges

def Hall (n : Nat) (edges : List (Nat × Nat)) : Prop := ∀ S, size n S ≤ size n (joined edges S)

/-- Of two edges at one piece, one can go. -/
theorem Hall.drop {edges j a b} (hall : Hall n edges) (hj : j ∈ upTo n) (differ : a ≠ b) :
    Hall n (edges.filter (· ≠ (j, a))) ∨ Hall n (edges.filter (· ≠ (j, b))) := by
  refine Classical.or_iff_not_imp_left.mpr fun fails T => Nat.le_of_not_lt fun shortT => fails fun S =>
    Nat.le_of_not_lt fun shortS => ?_
  have needs {S a} (short : size n (joined (edges.filter (· ≠ (j, a))) S) < size n S) : S j :=
    byContradiction fun _ => Nat.not_le.mpr short <| Nat.le_trans (hall S) <|
      size_mono fun c _ ⟨i, _, _⟩ => ⟨i, by grind⟩
  have := needs shortS; have := needs shortT
  let A := joined (edges.filter (· ≠ (j, a))) S
  let B := joined (edges.filter (· ≠ (j, b))) T
  have : size n (fun i => S i ∨ T i) ≤ size n fun c => A c ∨ B c := Nat.le_trans (hall _) <|
    size_mono fun c _ ⟨i, _, _⟩ =>
      if h : S i ∧ (i, c) ≠ (j, a) then .inl ⟨i, by grind⟩ else .inr ⟨i, by grind⟩
  have : size n (fun i => S i ∧ T i ∧ i ≠ j) ≤ size n fun c => A c ∧ B c := Nat.le_trans (hall _) <|
    size_mono fun c _ ⟨i, _, _⟩ => ⟨⟨i, by grind⟩, ⟨i, by grind⟩⟩
  have : size n (fun i => S i ∧ T i) ≤ size n fun i => (S i ∧ T i ∧ i ≠ j) ∨ i = j := size_mono (by grind)
  have := size_union n (fun i => S i ∧ T i ∧ i ≠ j) (· = j)
  have := size_union n S T; have := size_union n A B; have := size_single hj
  have : size n A < _ := shortS; have : size n B < _ := shortT
  omega

theorem Hall.matching {edges} (hall : Hall n edges) (pieces : ∀ e ∈ edges, e.1 ∈ upTo n) :
    ∃ owner, OneEach n owner ∧ ∀ j ∈ upTo n, (j, owner j) ∈ edges := by
  by_cases spare : ∃ e ∈ edges, Hall n (edges.filter (· ≠ e))
  · obtain ⟨e, he, fewer⟩ := spare
    have : (edges.filter (· ≠ e)).length < edges.length :=
      List.length_filter_lt_length_iff_exists.mpr ⟨e, he, by simp⟩
    obtain ⟨owner, one, within⟩ := fewer.matching fun e h => pieces e (List.mem_filter.mp h).1
    exact ⟨owner, one, fun j hj => (List.mem_filter.mp (within j hj)).1⟩
  let owner j := epsilon fun a => (j, a) ∈ edges
  have only {j a} (edge : (j, a) ∈ edges) : owner j = a := byContradiction fun differ =>
    (hall.drop (pieces _ edge) differ).elim
      (fun h => spare ⟨_, epsilon_spec (p := fun a => (j, a) ∈ edges) ⟨a, edge⟩, h⟩)
      fun h => spare ⟨_, edge, h⟩
  refine ⟨owner, (perm_of_subset (nodup_upTo n) (fun a ha => ?_) (by simp)).symm, fun j hj => ?_⟩
  · have all : size n (joined edges fun _ => True) = (upTo n).length :=
      Nat.le_antisymm List.countP_le_length (by simpa [size] using hall fun _ => True)
    obtain ⟨j, _, edge⟩ := of_decide_eq_true (List.countP_eq_length.mp all a ha)
    exact List.mem_map.mpr ⟨j, pieces _ edge, only edge⟩
  · obtain ⟨a, _, h⟩ := List.countP_pos_iff.mp (size_single hj ▸ hall (· = j))
    obtain ⟨_, rfl, edge⟩ := of_decide_eq_true h
    exact only edge ▸ edge
termination_by edges.length

/-- If each agent spreads a weight M over the pieces, and each piece gets nearly M, they can be matched. -/
theorem matching_of_weights {w : Nat → Nat → Rat} {M loss : Rat} (nonneg : ∀ a j, 0 ≤ w a j)
    (rows : ∀ a ∈ upTo n, ∑ j ∈ upTo n, w a j = M) (columns : ∀ j ∈ upTo n, M - loss ≤ ∑ a ∈ upTo n, w a j)
    (lost : 0 ≤ loss) (small : n * loss < M) :
    ∃ owner, OneEach n owner ∧ ∀ j ∈ upTo n, w (owner j) j ≠ 0 := by
  let edges := (upTo n).flatMap fun j => ((upTo n).filter (w · j ≠ 0)).map (j, ·)
  have mem (j a) : (j, a) ∈ edges ↔ j ∈ upTo n ∧ a ∈ upTo n ∧ w a j ≠ 0 := by simp [edges]
  suffices hall : Hall n edges from
    have ⟨owner, one, within⟩ := hall.matching fun e h => ((mem ..).mp h).1
    ⟨owner, one, fun j hj => ((mem ..).mp (within j hj)).2.2⟩
  intro S
  have flow : size n S * (M - loss) ≤ size n (joined edges S) * M := by
    rw [← sum_indicator, ← sum_indicator]
    refine Rat.le_trans (b := ∑ j ∈ upTo n, ∑ a ∈ upTo n, if joined edges S a then w a j else 0)
      (sum_le fun j hj => ?_) (sum_comm .. ▸ sum_le fun a ha => ?_)
    · split
      · refine Rat.le_trans (columns j hj) (sum_le fun a ha => ?_)
        by_cases zero : w a j = 0
        · simp [zero]
        · simp [show joined edges S a from ⟨j, ‹_›, (mem ..).mpr ⟨hj, ha, zero⟩⟩]
      · exact Rat.le_trans (by simp [sum_const])
          (sum_le (g := fun _ => 0) fun a _ => by split <;> simp [nonneg])
    · split <;> simp [rows a ha, sum_const]
  refine Nat.le_of_not_lt fun short => ?_
  have few : size n S ≤ n := Nat.le_trans List.countP_le_length (by simp)
  have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr few) lost
  have := Rat.mul_nonneg (Rat.natCast_nonneg (a := n)) lost
  have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr short)
    (Rat.le_trans this (Rat.le_of_lt small))
  clear mem rows columns nonneg; grind

end Proof.Cakes
