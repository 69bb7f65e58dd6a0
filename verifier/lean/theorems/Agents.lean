/-! ## Several agents: the combined labeling (Lemma 4.9), and an envy-free simplex (Theorem 4.13) -/

namespace Proof
variable {T : Triangulation} {L : Labeling} {agents : List Labeling} {W : List Nat}

theorem owner_consistent (each : ConsistentAgents T agents) (ownership : IsOwnership T W) {v : Nat}
    (hv : v < T.vertices.length) :
    IsLabeling T (agents.getD (owner W v - 1) []) ∧ Consistent T (agents.getD (owner W v - 1) []) := by
  rw [← ownership.1] at hv
  have range := ownership.2 (owner W v) (by simp [owner, hv])
  have bound : owner W v - 1 < agents.length := by rw [each.1]; omega
  exact each.2 _ (by simp [bound])

theorem combine_isLabeling (each : ConsistentAgents T agents) (ownership : IsOwnership T W) :
    IsLabeling T (combine T agents W) := isLabeling_of (length_tabulated _) fun v hv => by
  rw [combine, labels_tabulated _ hv]; exact labels_spec (owner_consistent each ownership hv).1 hv

theorem combine_consistent (valid : T.Valid) (friendly : Friendly T) (each : ConsistentAgents T agents)
    (ownership : IsOwnership T W) (owners : FriendlyOwners T W) : Consistent T (combine T agents W) := by
  refine (consistent_iff valid).mpr ⟨friendly.1, fun k hk v on => ?_⟩
  obtain ⟨vertex, image⟩ := friend_spec valid friendly.1 hk on
  rw [combine, labels_tabulated _ on.1, labels_tabulated _ vertex,
    owners _ (List.mem_range.mpr vertex) v (List.mem_range.mpr on.1) (image ▸ nonzero_f on.2)]
  exact ((consistent_iff valid).mp (owner_consistent each ownership on.1).2).2 k hk v on

/-- A degree that is not 0 needs a simplex with distinct labels. -/
theorem fullyLabeled_pos (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (conjecture : Conjecture T L) : 0 < fullyLabeled T L := by
  obtain ⟨ℓ, member, degree⟩ := conjecture
  refine List.countP_pos_iff.mpr (Classical.byContradiction fun none => degree ⟨0, ?_⟩)
  rw [← degrees_equal hn valid labeling ℓ member, ideg_eq_total, total_zero]
  · simp [Rat.add_zero]
  intro c hc
  obtain ⟨s, hs, rfl⟩ := List.mem_map.mp hc
  have chosen : s.map ℓ ∈ choices (s.map (labels L)) := mem_choices.mpr ⟨by simp, fun i hi => by
    rw [List.length_map] at hi
    simpa [labels, hi] using induced_mem labeling member ((valid.listed s hs).2.2 _ (List.getElem_mem hi))⟩
  exact parity_alternating.repeated fun nodup => none ⟨s, hs, List.any_eq_true.mpr ⟨_, chosen, by simpa⟩⟩

/-- Diversity is not needed to find the simplex. It makes the simplex's owners n different agents. -/
theorem exists_envy_free_simplex (prime : IsPrime T.n) (valid : T.Valid) (friendly : Friendly T)
    (each : ConsistentAgents T agents) (ownership : IsOwnership T W) (owners : FriendlyOwners T W)
    (_ : Diverse T W) : HasEnvyFreeSimplex T agents W :=
  have labeling := combine_isLabeling each ownership
  fullyLabeled_pos (Nat.le_of_succ_le prime.1) valid labeling <|
    conjecture_of_prime prime valid labeling friendly
      (combine_consistent valid friendly each ownership owners)

end Proof
