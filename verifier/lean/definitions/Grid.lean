def OnGrid (P : List Piece) (grid : List Rat) : Prop := ∀ p ∈ P, p.start ∈ grid ∧ p.stop ∈ grid

/-- No agent has two pieces. -/
def Connected (P : List Piece) : Prop := (P.map (·.owner)).Nodup

def envy (C : Cake) (P : List Piece) (i k : Nat) : Rat := value C P i k - value C P i i

def GreatestEnvy (C : Cake) (P : List Piece) (e : Rat) : Prop :=
  (∀ i < C.agents, ∀ k < C.agents, envy C P i k ≤ e) ∧ ∃ i < C.agents, ∃ k < C.agents, envy C P i k = e

def GreatestEnvyShare (C : Cake) (P : List Piece) (e : Rat) : Prop :=
  (∀ i < C.agents, ∀ k < C.agents, envy C P i k / mass C i ≤ e) ∧
  ∃ i < C.agents, ∃ k < C.agents, envy C P i k / mass C i = e
