/-! ## Four agents: some induced labeling has an odd degree

In a reduced labeling only the vertices on an edge of the big simplex can have an even number of labels.
Let each keep one of its two. No rule for that is consistent, but one makes F₋₃ match F₋₁, and F₋₄ match F₋₂.
The mean of bdeg is then 1 + 2P₁ + 2P₂, over an odd number of labelings. -/

namespace Proof
variable {T : Triangulation} {L : Labeling}

/-- Of two empty pieces a < b, keep a if a + b + r is even, and otherwise b. -/
def oneOfTwo (r : Nat) : List Nat → List Nat
  | [a, b] => if (a + b + r) % 2 = 0 then [a] else [b]
  | Z => Z

theorem oneOfTwo_selects (r : Nat) : Selects (oneOfTwo r) := fun Z nonempty => by
  unfold oneOfTwo; split
  · split <;> simp
  · exact ⟨nonempty, fun _ h => h⟩

def sublists : List Nat → List (List Nat)
  | [] => [[]]
  | a :: l => sublists l ++ (sublists l).map (a :: ·)

theorem filter_mem_sublists (p : Nat → Bool) (l : List Nat) : l.filter p ∈ sublists l := by
  induction l with
  | nil => exact .head _
  | cons a l ih => cases h : p a <;> simp [sublists, h, ih]

theorem oneOfTwo_odd : ∀ Z ∈ sublists (upTo 4), Z ≠ [] → Z.length < 4 → ¬ 2 ∣ (oneOfTwo 1 Z).length := by
  decide +kernel

theorem oneOfTwo_renamed : ∀ k ∈ upTo 4, ∀ Z ∈ sublists (upTo 4), ∀ Z' ∈ sublists (upTo 4), k ∈ Z →
    Z.Perm (Z'.map (π k)) → (oneOfTwo 1 Z).Perm ((oneOfTwo (k % 2) Z').map (π k)) := by
  decide +kernel

theorem exists_odd_bdeg (four : T.n = 4) (valid : T.Valid) (labeling : IsLabeling T L) (friendly : Friendly T)
    (consistent : Consistent T L) : ∃ ℓ ∈ induced L, ¬ Congruent (bdeg T ℓ) 0 2 := by
  let M (r : Nat) := thinned T L (oneOfTwo r)
  have labelings (r) : IsLabeling T (M r) := thinned_isLabeling valid labeling consistent (oneOfTwo_selects r)
  have listed (v) : emptyPieces T v ∈ sublists (upTo 4) := four ▸ filter_mem_sublists _ _
  have paired (k) (hk : k ∈ upTo 4) : sweep T (M 1) k = sweep T (M (k % 2)) 1 :=
    have range : k ∈ upTo T.n := four ▸ hk
    Matches.sweep (thinned_matches valid labeling consistent range fun v on =>
        oneOfTwo_renamed k hk _ (listed _) _ (listed _) (mem_emptyPieces.mpr ⟨range, on.2⟩)
          (emptyPieces_friend valid friendly.1 range on))
      valid friendly range (labelings _) (labelings _)
  have third : sweep T (M 1) 3 = sweep T (M 1) 1 := paired 3 (by decide)
  have fourth : sweep T (M 1) 4 = sweep T (M 1) 2 := (paired 4 (by decide)).trans (paired 2 (by decide)).symm
  have congruent : Congruent (∑ ℓ ∈ induced (M 1), bdeg T ℓ) (induced (M 1)).length (2 : Nat) := by
    obtain ⟨a, (ha : _ * sweep T _ 1 = _)⟩ := swept_whole (glued_of_valid valid) (labelings 1) (start T) 1
    obtain ⟨b, (hb : _ * sweep T _ 2 = _)⟩ := swept_whole (glued_of_valid valid) (labelings 1) (start T) 2
    refine ⟨a + b, ?_⟩
    rw [sum_bdeg_eq_sweeps (by omega) valid (labelings 1), four, show upTo 4 = [1, 2, 3, 4] from rfl]
    simp only [List.map_cons, List.map_nil, List.sum_cons, List.sum_nil, third, fourth, Rat.intCast_add,
      ← ha, ← hb]
    clear paired listed ha hb; grind
  have odd : ¬ 2 ∣ (induced (M 1)).length := by
    rw [length_induced]
    refine prime_not_dvd_prod ⟨by decide, by decide⟩
      (List.forall_mem_map.mpr (forall_labels (labelings 1).1 fun v hv => ?_))
    rcases thinned_cases valid labeling consistent (oneOfTwo 1) hv
      with ⟨j, _, same⟩ | ⟨same, some, _⟩ <;> rw [same]
    · simp
    · exact oneOfTwo_odd _ (listed v) some (four ▸ length_emptyPieces valid hv)
  obtain ⟨ℓ, member, degree⟩ := exists_not_multiple congruent odd
  exact ⟨ℓ, thinned_induced valid labeling consistent (oneOfTwo_selects 1) member, degree⟩

theorem conjecture_of_four (four : T.n = 4) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) : Conjecture T L :=
  have ⟨ℓ, member, odd⟩ := exists_odd_bdeg four valid labeling friendly consistent
  ⟨ℓ, member, fun ⟨k, h⟩ => odd ⟨k * 2, by
    rw [h, four, Rat.intCast_mul, Rat.mul_assoc]; congr 2; decide +kernel⟩⟩

end Proof
