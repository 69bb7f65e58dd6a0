/-- A stretch of the cake on which an agent's value-density is constant. -/
structure Segment extends Interval where
  density : Rat

structure Agent where
  piece : Interval
  valuation : List Segment

/-- The pieces tile the cake, and so do each agent's segments. -/
def IsDivision (cake : Interval) (agents : List Agent) : Prop :=
  Tile cake.start cake.stop (agents.map (·.piece)) ∧
  ∀ A ∈ agents, Tile cake.start cake.stop (A.valuation.map (·.toInterval))

/-- The integral of the agent's density over X. -/
def value (A : Agent) (X : Interval) : Rat :=
  ∑ s ∈ A.valuation, s.density * max 0 (min s.stop X.stop - max s.start X.start)
