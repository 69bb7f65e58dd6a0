/-! ## Step 3: Sperner's condition gives degree 1 (Lemmas 6.1 and 3.2) -/

namespace Proof
variable {T : Triangulation} {L : Labeling} {ℓ : Nat → Nat}

theorem mem_emptyPieces {v k : Nat} : k ∈ emptyPieces T v ↔ k ∈ upTo T.n ∧ coordinate (T.point v) k = 0 := by
  simp [emptyPieces]

/-- On the way from the vertices' own positions, no facet leaves its plane. -/
theorem vol_of_sperner (valid : T.Valid) (range : InRange T ℓ)
    (sperner : ∀ v < T.vertices.length, coordinate (T.point v) (ℓ v) ≠ 0) : vol T (units ℓ) = 1 := by
  rw [vol_eq_add_swept valid range.sums (position_sums valid), vol_position valid, sum_zero, Rat.add_zero]
  refine fun k hk => total_zero fun c member => sum_zero fun v hv => ?_
  rw [cone_of_zero_column hk, position, (facet_vertex valid member hv).2, Rat.zero_mul]
  intro u hu
  obtain ⟨vertex, zero⟩ := facet_vertex valid member hu
  unfold mixed; split
  · exact if_neg fun (same : k = ℓ u) => sperner u vertex (same ▸ zero)
  · exact zero

theorem bdeg_of_sperner (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (sperner : SpernerCondition T L) : SpernerDegree T L := fun ℓ member => by
  have range := induced_inRange labeling member
  rw [bdeg_eq_vol hn (glued_of_valid valid) range, vol_of_sperner valid range]
  exact fun v hv zero => sperner v (List.mem_range.mpr hv) _ (induced_mem labeling member hv)
    (mem_emptyPieces.mpr ⟨range v hv, zero⟩)

/-- Each simplex with distinct labels adds ±1 to ideg, and any other adds 0. -/
theorem ideg_mod_two (valid : T.Valid) (ℓ : Nat → Nat) :
    ideg T ℓ % 2 = (T.simplices.countP fun s => (s.map ℓ).Nodup : Nat) % 2 := by
  have solid := valid.notFlat
  simp only [ideg, Triangulation.oriented]
  generalize T.simplices = l at solid
  induction l with
  | nil => rfl
  | cons s l ih =>
    have := ih fun t h => solid t (.tail _ h)
    have := parity_mod_two (s.map ℓ)
    simp only [List.map_cons, List.sum_cons, List.countP_cons, decide_eq_true_eq]
    rcases sign_cases (T.volume s) with h | h | h
    · rw [h.2]; split at this <;> simp only [*, if_true, if_false] <;> omega
    · exact absurd h.1 (solid s (.head _))
    · rw [h.2]; split at this <;> simp only [*, if_true, if_false] <;> omega

theorem induced_ne_nil (labeling : IsLabeling T L) : induced L ≠ [] := by
  have nonempty := fun A h => (labeling.2 A h).1
  clear labeling
  rw [induced, Ne, List.map_eq_nil_iff]
  induction L with
  | nil => simp [choices]
  | cons A L ih =>
    have := ih fun B h => nonempty B (.tail _ h)
    obtain ⟨a, ha⟩ := List.exists_mem_of_ne_nil A (nonempty A (.head _))
    simpa [choices, this] using ⟨a, ha⟩

theorem fullyLabeled_odd (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L)
    (single : SingleValued L) (sperner : SpernerCondition T L) : Sperner T L := by
  obtain ⟨ℓ, member⟩ := List.exists_mem_of_ne_nil _ (induced_ne_nil labeling)
  have one : ideg T ℓ = 1 := Rat.intCast_inj.mp <|
    (degrees_equal hn valid labeling ℓ member).trans
      (bdeg_of_sperner hn valid labeling sperner ℓ member)
  have only (s : Simplex) (vertices : ∀ v ∈ s, v < T.vertices.length) :
      choices (s.map (labels L)) = [s.map ℓ] := by
    induction s with
    | nil => rfl
    | cons v s ih =>
      have hv := vertices v (.head _)
      have chosen := induced_mem labeling member hv
      rw [← labeling.1] at hv
      obtain ⟨a, ha⟩ := List.length_eq_one_iff.mp (single (labels L v) (by simp [labels, hv]))
      rw [ha, List.mem_singleton] at chosen
      simp [choices, ha, chosen, ih fun u h => vertices u (.tail _ h)]
  have count : fullyLabeled T L = T.simplices.countP fun s => (s.map ℓ).Nodup :=
    List.countP_congr fun s h => by simp [only s (valid.listed s h).2.2]
  have := ideg_mod_two valid ℓ
  unfold Sperner; omega

end Proof
