/-- A stretch of the cake on which every value-density is constant. Agents are numbered from 0. -/
structure Slice extends Interval where
  densities : List Rat

structure Cake extends Interval where
  agents : Nat
  slices : List Slice

/-- One of the intervals that an agent gets. -/
structure Piece extends Interval where
  owner : Nat

def IsCake (C : Cake) : Prop :=
  Tile C.start C.stop (C.slices.map (·.toInterval)) ∧ ∀ s ∈ C.slices, s.densities.length = C.agents

/-- The pieces tile the cake, and each is some agent's. -/
def IsDivision (C : Cake) (P : List Piece) : Prop :=
  Tile C.start C.stop (P.map (·.toInterval)) ∧ ∀ p ∈ P, p.owner < C.agents

def overlap (X Y : Interval) : Rat := max 0 (min X.stop Y.stop - max X.start Y.start)

/-- Agent i's value of all that agent k gets. -/
def value (C : Cake) (P : List Piece) (i k : Nat) : Rat :=
  ∑ p ∈ P, if p.owner = k then ∑ s ∈ C.slices, s.densities.getD i 0 * overlap s.toInterval p.toInterval else 0

def EnvyFree (C : Cake) (P : List Piece) : Prop :=
  ∀ i < C.agents, ∀ k < C.agents, value C P i k ≤ value C P i i
