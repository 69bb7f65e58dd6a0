/-! ## The theorems on divisions, for every prime power -/

section
open Proof.Cakes

theorem approximate_division (n : Nat) (prefers : Nat → Preference Rat) (δ : Rat) (p k : Nat) :
    IsPrime p → 1 ≤ k → n = p ^ k → (∀ a ∈ upTo n, Selective n (prefers a)) → 0 < δ →
    HasDivisionWithin δ n prefers := exists_division_within
theorem envy_free_division (R : Type) (_ : RealLine R) (n : Nat) (prefers : Nat → Preference R) (p k : Nat) :
    IsPrime p → 1 ≤ k → n = p ^ k → (∀ a ∈ upTo n, Selective n (prefers a)) →
    (∀ a ∈ upTo n, Continuous n (prefers a)) →
    HasEnvyFreeDivision n prefers := exists_envy_free_division
theorem every_cake_divides (cake : Interval) (valuations : List (List Segment)) (p k : Nat) :
    IsPrime p → 1 ≤ k → valuations.length = p ^ k →
    (∀ V ∈ valuations, Tile cake.start cake.stop (V.map (·.toInterval))) →
    ∃ agents : List Agent, (agents.map (·.valuation)).Perm valuations ∧ IsDivision cake agents ∧
      EnvyFree agents := exists_exact_division

end
