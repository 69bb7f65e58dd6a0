/-! ## No theorem is vacuous: the kernel evaluates its hypotheses on an instance -/

namespace Proof
open Example

def words (letters : List Rat) : Nat → List Point
  | 0 => [[]]
  | n + 1 => letters.flatMap fun c => (words letters n).map (c :: ·)

theorem mem_words {letters y : List Rat} (spelled : ∀ c ∈ y, c ∈ letters) : y ∈ words letters y.length := by
  induction y with
  | nil => exact .head _
  | cons c y ih =>
    exact List.mem_flatMap.mpr ⟨c, spelled c (.head _),
      List.mem_map_of_mem (ih fun d h => spelled d (.tail _ h))⟩

/-- A friend of x is spelled with 0 and the coordinates of x, so there are finitely many to try. -/
theorem vertexFriendly_of_words {T : Triangulation}
    (h : ∀ x ∈ T.vertices, ∀ y ∈ words (0 :: nonzero x) T.n, nonzero y = nonzero x → y ∈ T.vertices) :
    VertexFriendly T := fun x hx y length same => by
  refine h x hx y (length ▸ mem_words fun c hc => ?_) same
  rw [← same]; by_cases zero : c = 0 <;> simp [nonzero, zero, hc]

theorem triangle_valid : triangle.Valid := by constructor <;> decide +kernel
theorem tetrahedron_valid : tetrahedron.Valid := by constructor <;> decide +kernel
theorem triangle_friendly : Friendly triangle :=
  ⟨vertexFriendly_of_words (by decide +kernel), by decide +kernel⟩
theorem tetrahedron_friendly : Friendly tetrahedron :=
  ⟨vertexFriendly_of_words (by decide +kernel), by decide +kernel⟩

/-- Unfold the hypotheses, put in what is known of the two triangulations, and compute the rest. -/
macro "met" : tactic => `(tactic| (
  simp only [IsLabeling, SingleValued, SpernerCondition, SpernerOnLowFaces, Reduced, IsPrime, Consistent,
    ConsistentAgents, IsOwnership, FriendlyOwners, Diverse, true_and, triangle_valid, tetrahedron_valid,
    triangle_friendly, tetrahedron_friendly, triangle_friendly.1, tetrahedron_friendly.1]
  and_intros <;> decide +kernel))

theorem notVacuous : NotVacuous where
  sperner := ⟨triangle, hungry, by met⟩
  empty_pieces := ⟨triangle, averse, by met⟩
  combined := ⟨triangle, [averse, hungry, choosy], levels, by met⟩
  degree_equality := ⟨triangle, averse, by met⟩
  facet_symmetry := ⟨triangle, averse, by met⟩
  three_agents := ⟨triangle, averse, by met⟩
  envy_free_simplex := ⟨triangle, [averse, hungry, choosy], levels, by met⟩
  sperner_degree := ⟨triangle, hungry, by met⟩
  replacement := ⟨triangle, averse, by met⟩
  facet_replacement := ⟨triangle, averse, by met⟩
  near_sperner := ⟨triangle, choosy, by met⟩
  residue := ⟨triangle, averse, by met⟩
  prime := ⟨triangle, averse, by met⟩
  four_agents := ⟨tetrahedron, burnt, by met⟩
  sum_congruence := ⟨triangle, averse, by met⟩
  trace := ⟨tetrahedron, burnt, by met⟩
  division_exists := ⟨tetrahedron, burnt, 2, 2, by met⟩
  approximate_division := ⟨3, _, 1, 3, 1, by met, by decide, rfl,
    fun a _ => Cakes.selective_ofRat (R := Cakes.Dedekind) (Cakes.tastes_selective a), by decide,
    Cakes.tastes_differ_rationally⟩
  envy_free_division := ⟨Cakes.Dedekind, inferInstance, 3, tastes, 3, 1, by met, by decide, rfl,
    fun a _ => Cakes.tastes_selective a, fun _ => Cakes.tastes_continuous, Cakes.tastes_differ⟩
  every_cake_divides := ⟨⟨0, 3⟩, valuations, 2, 2, by met, by decide, rfl,
    by simp +decide [valuations, Tile], by simp +decide [valuations]⟩
  rule_for_tables := ⟨ends, [⟨1, opposite, 1⟩], [(1, alternating)], 1, 2, [(path, opposite.weight)],
    ([0, 0, 2, 3].getD · 0), by simp only [Meets, Keeps]; decide +kernel⟩

end Proof
