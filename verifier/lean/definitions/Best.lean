/-- Agent i's total absolute value. -/
def mass (C : Cake) (i : Nat) : Rat := ∑ s ∈ C.slices, (s.densities.getD i 0).abs * (s.stop - s.start)

/-- Division by 0 gives 0, which is the share of an agent who values nothing. -/
def share (C : Cake) (P : List Piece) (i : Nat) : Rat := value C P i i / mass C i

def welfare (C : Cake) (P : List Piece) : Rat := ∑ i ∈ List.range C.agents, share C P i

/-- No envy-free division has a welfare over w. -/
def MostWelfare (C : Cake) (w : Rat) : Prop := ∀ P, IsDivision C P → EnvyFree C P → welfare C P ≤ w

/-- Every agent who values something has a share of t or more. -/
def AllReach (C : Cake) (P : List Piece) (t : Rat) : Prop := ∀ i < C.agents, mass C i ≠ 0 → t ≤ share C P i

/-- No envy-free division gives a share over t to every agent who values something. -/
def MostLeastShare (C : Cake) (t : Rat) : Prop :=
  ∀ P, IsDivision C P → EnvyFree C P → ∃ i < C.agents, mass C i ≠ 0 ∧ share C P i ≤ t

/-- No envy-free division in which all reach t has a welfare over w. -/
def MostWelfareAt (C : Cake) (t w : Rat) : Prop :=
  ∀ P, IsDivision C P → EnvyFree C P → AllReach C P t → welfare C P ≤ w
