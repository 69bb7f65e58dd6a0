/-- A partition of the cake [0, 1] into n pieces, by their lengths: a point of the standard simplex. -/
def InSimplex (n : Nat) (x : Point) : Prop := x.length = n ∧ x.sum = 1 ∧ ∀ c ∈ x, 0 ≤ c

/-- `holds x j` says that x has the label j. Each point has a label, and Definition 4.3 holds at each. -/
structure ConsistentEverywhere (n : Nat) (holds : Point → Nat → Prop) : Prop where
  nonempty : ∀ x, InSimplex n x → ∃ j ∈ upTo n, holds x j
  consistent : ∀ x, InSimplex n x → ∀ k ∈ upTo n, coordinate x k = 0 →
    ∀ j ∈ upTo n, (holds x (π k j) ↔ holds (f k x) j)
