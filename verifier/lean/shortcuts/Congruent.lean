theorem Fast.congruent_iff (a b m : Rat) : Congruent a b m ↔ a = b + ((a - b) / m).num * m := by
  refine ⟨fun ⟨k, h⟩ => ?_, fun h => ⟨_, h⟩⟩
  by_cases m = 0
  · grind
  · rwa [show (a - b) / m = k by grind]
