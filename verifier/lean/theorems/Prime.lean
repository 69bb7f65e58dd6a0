/-! ## What the congruence says of a reduced labeling (Lemmas 6.4, 6.5 and 6.6) -/

namespace Proof
variable {T : Triangulation} {L : Labeling}

theorem prime_coprime {p a : Nat} (prime : IsPrime p) (not : ¬ p ∣ a) : p.Coprime a := by
  have two := prime.1
  have divides := Nat.gcd_dvd_left p a
  have range : p.gcd a ∈ upTo p :=
    mem_upTo.mpr ⟨Nat.gcd_pos_of_pos_left a (by omega), Nat.le_of_dvd (by omega) divides⟩
  exact (prime.2 _ range (Nat.mod_eq_zero_of_dvd divides)).resolve_right
    fun whole => not (whole ▸ Nat.gcd_dvd_right p a)

theorem prime_not_dvd_prod {p : Nat} (prime : IsPrime p) {l : List Nat} (each : ∀ a ∈ l, ¬ p ∣ a) :
    ¬ p ∣ l.prod := by
  induction l with
  | nil => exact Nat.not_dvd_of_pos_of_lt Nat.one_pos prime.1
  | cons a l ih =>
    exact fun h => ih (fun b h => each b (.tail _ h))
      ((prime_coprime prime (each a (.head _))).dvd_of_dvd_mul_left h)

theorem reduced_sizes (hn : 2 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) (reduced : Reduced T L) :
    ∀ a ∈ L.map List.length, 1 ≤ a ∧ a < T.n :=
  List.forall_mem_map.mpr <| forall_labels labeling.1 fun v hv => by
    refine ⟨List.length_pos_iff.mpr (labels_spec labeling hv).1, ?_⟩
    rcases reduced v (List.mem_range.mpr hv) with one | empty
    · omega
    · exact empty.length_eq ▸ length_emptyPieces valid hv

theorem sum_bdeg_residue (hn : 2 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) (reduced : Reduced T L) : Residue T L :=
  ⟨_, reduced_sizes hn valid labeling reduced,
    length_induced L ▸ (sum_bdeg_congruent (by omega) valid labeling friendly consistent :)⟩

theorem reduced_congruent (hn : 2 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) : SumCongruence T (thinned T L id) :=
  sum_bdeg_congruent (by omega) valid (thinned_isLabeling valid labeling consistent selects_id) friendly
    (reduced_consistent valid labeling consistent)

theorem conjecture_of_prime (prime : IsPrime T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) : Conjecture T L := by
  have sizes := reduced_sizes prime.1 valid (thinned_isLabeling valid labeling consistent selects_id)
    (thinned_reduced valid labeling consistent)
  obtain ⟨ℓ, member, degree⟩ := exists_not_multiple
    (reduced_congruent prime.1 valid labeling friendly consistent)
    (length_induced _ ▸ prime_not_dvd_prod prime fun a h =>
      Nat.not_dvd_of_pos_of_lt (sizes a h).1 (sizes a h).2)
  exact ⟨ℓ, thinned_induced valid labeling consistent selects_id member, degree⟩

/-- Here the reduced labeling is single-valued, so the sum has one term. -/
theorem exists_bdeg_one (hn : 2 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (friendly : Friendly T) (consistent : Consistent T L) (low : SpernerOnLowFaces T L) :
    NearSperner T L := by
  have length := (thinned_isLabeling valid labeling consistent selects_id).1
  have single : ∀ A ∈ thinned T L id, A.length = 1 := forall_labels length fun v hv => by
    rcases thinned_cases valid labeling consistent id hv with ⟨j, _, same⟩ | ⟨same, some, all⟩ <;> rw [same]
    · rfl
    · obtain ⟨j, hj⟩ := List.exists_mem_of_ne_nil _ some
      have := mt (low v (List.mem_range.mpr hv)) fun h => h j (all j hj) hj
      have := List.length_pos_of_mem hj
      rw [id]; omega
  obtain ⟨ℓ, only⟩ : ∃ ℓ, induced (thinned T L id) = [ℓ] := List.length_eq_one_iff.mp <| by
    rw [length_induced, List.map_congr_left single, List.map_const', List.prod_replicate_nat, Nat.one_pow]
  refine ⟨ℓ, thinned_induced valid labeling consistent selects_id (only ▸ .head _), ?_⟩
  simpa [SumCongruence, only, Rat.add_zero] using reduced_congruent hn valid labeling friendly consistent

end Proof
