/-! ## The rule for tables, on every complex -/

theorem rule_for_tables (S : Fast.Slots) (bans : List Ban) (sum : List (Int × Count)) (c : Int) (m : Nat)
    (tables : List Fast.Table) (ℓ : Nat → Nat) :
    Fast.tablesProve S bans sum c m tables = true → Meets S.H ℓ → (∀ b ∈ bans, Keeps b ℓ) →
    Harmless m (countsAt sum ℓ - c) := fun proved meets => (Fast.tables_sound proved meets).2
