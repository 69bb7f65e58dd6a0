/-! ## The theorems, for every triangulation -/

section
open Proof
variable (T : Triangulation) (L : Labeling) (agents : List Labeling) (W : List Nat)

theorem sperner : 2 ≤ T.n → T.Valid → IsLabeling T L → SingleValued L → SpernerCondition T L →
    Sperner T L := fun hn => fullyLabeled_odd (by omega)
theorem empty_pieces : T.Valid → IsLabeling T L → Consistent T L →
    AllEmptyPiecesOrNone T L := all_empty_pieces_or_none
theorem combined : T.Valid → Friendly T → ConsistentAgents T agents → IsOwnership T W →
    FriendlyOwners T W →
    Consistent T (combine T agents W) := combine_consistent
theorem degree_equality : 2 ≤ T.n → T.Valid → IsLabeling T L →
    DegreeEquality T L := fun hn => degrees_equal (by omega)
theorem facet_symmetry : 2 ≤ T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    FacetSymmetry T L := fun hn => sum_bdeg_eq_facet (k := 1) (mem_upTo.mpr (by omega))
theorem three_agents : T.n = 3 → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    Conjecture T L := fun three => conjecture_of_prime (three ▸ ⟨by decide, by decide⟩)
theorem envy_free_simplex : IsPrime T.n → T.Valid → Friendly T → ConsistentAgents T agents →
    IsOwnership T W → FriendlyOwners T W → Diverse T W →
    HasEnvyFreeSimplex T agents W := exists_envy_free_simplex
theorem sperner_degree : 2 ≤ T.n → T.Valid → IsLabeling T L → SpernerCondition T L →
    SpernerDegree T L := fun hn => bdeg_of_sperner (by omega)
theorem replacement : 2 ≤ T.n → T.Valid → IsLabeling T L →
    Replacement T L := fun hn => replacement_everywhere (by omega)
theorem facet_replacement : 3 ≤ T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    FacetReplacement T L := fun hn => replacement_through_lastFacet (by omega)
theorem near_sperner : 2 ≤ T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    SpernerOnLowFaces T L →
    NearSperner T L := exists_bdeg_one
theorem residue : 2 ≤ T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L → Reduced T L →
    Residue T L := sum_bdeg_residue
theorem prime : IsPrime T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    Conjecture T L := conjecture_of_prime
theorem four_agents : T.n = 4 → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    Conjecture T L := conjecture_of_four
theorem sum_congruence : 2 ≤ T.n → T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    SumCongruence T L := fun hn => sum_bdeg_congruent (by omega)
theorem trace : 2 ≤ T.n → T.Valid → IsLabeling T L →
    Trace T L := fun hn => trace_of_valid (by omega)
theorem division_exists (T : Triangulation) (L : Labeling) (p k : Nat) : IsPrime p → 1 ≤ k → T.n = p ^ k →
    T.Valid → IsLabeling T L → Friendly T → Consistent T L →
    ∃ s ∈ T.simplices, ∀ j ∈ upTo T.n, ∃ v ∈ s, j ∈ labels L v := fun prime _ => holds_all_labels prime

end
