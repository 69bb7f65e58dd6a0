def EnvyFree (agents : List Agent) : Prop :=
  ∀ A ∈ agents, ∀ B ∈ agents, value A B.piece ≤ value A A.piece

def envy (A B : Agent) : Rat := value A B.piece - value A A.piece

def GreatestEnvy (agents : List Agent) (e : Rat) : Prop :=
  (∀ A ∈ agents, ∀ B ∈ agents, envy A B ≤ e) ∧ ∃ A ∈ agents, ∃ B ∈ agents, envy A B = e

/-- No agent's envy is over ε times the integral of the absolute value of its density. -/
def EpsilonEnvyFree (agents : List Agent) (ε : Rat) : Prop :=
  ∀ A ∈ agents, ∀ B ∈ agents, envy A B ≤ ε * ∑ s ∈ A.valuation, s.density.abs * (s.stop - s.start)

/-- For each k, the k-th agent prefers the k-th piece of the k-th partition, whose cuts are within δ
of the division's. -/
def DeltaEnvyFree (cake : Interval) (agents : List Agent) (δ : Rat) (partitions : List (List Interval)) :
    Prop :=
  partitions.length = agents.length ∧ ∀ k : Fin agents.length,
    let P := partitions.getD k []
    P.length = agents.length ∧ Tile cake.start cake.stop P ∧
    (∀ pair ∈ P.zip agents, (pair.1.stop - pair.2.piece.stop).abs ≤ δ) ∧
    ∀ X ∈ P, value agents[k] X ≤ value agents[k] (P.getD k cake)
