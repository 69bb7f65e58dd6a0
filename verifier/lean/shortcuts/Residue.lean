/-- Modulo n, two factors reach whatever any number of them do. -/
theorem Fast.residue_iff (T L) : Residue T L ↔ Congruent (∑ ℓ ∈ induced L, bdeg T ℓ) 1 T.n ∨
    ∃ a ∈ upTo (T.n - 1), ∃ b ∈ upTo (T.n - 1),
      Congruent (∑ ℓ ∈ induced L, bdeg T ℓ) (a * b : Nat) T.n := by
  unfold Residue
  generalize ∑ ℓ ∈ induced L, bdeg T ℓ = x, T.n = n
  have range (a) : a ∈ upTo (n - 1) ↔ 1 ≤ a ∧ a < n := by grind [upTo]
  have shift (p q : Nat) (same : q % n = p % n) : Congruent x p n → Congruent x q n := fun ⟨k, h⟩ => by
    have split (p : Nat) := congrArg (Nat.cast : Nat → Rat) (Nat.div_add_mod p n)
    have := split p; have := split q
    simp only [Rat.natCast_add, Rat.natCast_mul, same] at *
    exact ⟨k + (p / n : Nat) - (q / n : Nat), by
      simp only [Rat.intCast_sub, Rat.intCast_add, Rat.intCast_natCast]; grind⟩
  have two (l : List Nat) (h : ∀ a ∈ l, 1 ≤ a ∧ a < n) :
      l = [] ∨ ∃ a, (1 ≤ a ∧ a < n) ∧ ∃ b, (1 ≤ b ∧ b < n) ∧ a * b % n = l.prod % n := by
    induction l with
    | nil => exact .inl rfl
    | cons c l ih =>
      have hc := h c (by simp)
      rcases ih fun a m => h a (.tail _ m) with rfl | ⟨a, ha, b, hb, same⟩
      · exact .inr ⟨c, hc, 1, by omega, by simp⟩
      by_cases zero : l.prod % n = 0
      · exact .inr ⟨a, ha, b, hb, by rw [same, List.prod_cons, Nat.mul_mod, zero]; simp⟩
      · exact .inr ⟨c, hc, l.prod % n, ⟨by omega, Nat.mod_lt _ (by omega)⟩, by simp⟩
  simp only [range]
  constructor
  · rintro ⟨l, small, h⟩
    rcases two l small with rfl | ⟨a, ha, b, hb, same⟩
    · exact .inl h
    · exact .inr ⟨a, ha, b, hb, shift _ _ same h⟩
  · rintro (h | ⟨a, ha, b, hb, h⟩)
    · exact ⟨[], by simp, h⟩
    · exact ⟨[a, b], by simp [ha, hb], by simpa using h⟩
