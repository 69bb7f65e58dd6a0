/-! These show that each theorem's hypotheses can be met. -/

namespace Example

/-- The barycentric subdivision of a triangle, and the level of each vertex. -/
def triangle : Triangulation where
  n := 3
  vertices := [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1/2, 1/2, 0], [1/2, 0, 1/2], [0, 1/2, 1/2], [1/3, 1/3, 1/3]]
  simplices := [[0, 3, 6], [0, 4, 6], [1, 3, 6], [1, 5, 6], [2, 4, 6], [2, 5, 6]]
def levels : List Nat := [1, 1, 1, 2, 2, 2, 3]

/-- Three labelings of it.
An empty piece is preferred nowhere, at the midpoints, and wherever there is one. -/
def hungry : Labeling := [[1], [2], [3], [1], [1], [2], [3]]
def choosy : Labeling := [[1], [2], [3], [3], [2], [1], [2]]
def averse : Labeling := [[2, 3], [1, 3], [1, 2], [3], [2], [1], [1]]

/-- Kuhn's triangulation of a tetrahedron, whose supports are not nested.
Each vertex prefers its empty pieces. -/
def tetrahedron : Triangulation where
  n := 4
  vertices := [[0, 0, 0, 1], [0, 0, 1/2, 1/2], [0, 0, 1, 0], [0, 1/2, 0, 1/2], [0, 1/2, 1/2, 0], [0, 1, 0, 0],
    [1/2, 0, 0, 1/2], [1/2, 0, 1/2, 0], [1/2, 1/2, 0, 0], [1, 0, 0, 0]]
  simplices := [[0, 1, 3, 6], [1, 3, 6, 7], [1, 3, 4, 7], [3, 6, 7, 8], [1, 2, 4, 7], [3, 4, 7, 8],
    [3, 4, 5, 8], [6, 7, 8, 9]]
def burnt : Labeling := tetrahedron.vertexNumbers.map (emptyPieces tetrahedron)

def thirds {R : Type} [RealLine R] (m : Nat) : R := RealLine.ofRat (m / 3)

/-- Agent 3 wants a piece that holds a whole third of the cake. Agents 1 and 2 each avoid a burnt spot, at
1/3 and at 2/3, and are content with nothing. -/
def tastes {R : Type} [RealLine R] (agent : Nat) : Preference R := fun c j =>
  if agent = 3 then ∃ m < 3, c (j - 1) ≤ thirds m ∧ thirds (m + 1) ≤ c j
  else c j ≤ thirds agent ∨ thirds agent ≤ c (j - 1)

/-- Four valuations of the cake [0, 3]: good, burnt, and mixed in two ways. -/
def valuations : List (List Segment) :=
  [[⟨⟨0, 3⟩, 1⟩], [⟨⟨0, 3⟩, -2⟩], [⟨⟨0, 1⟩, 5⟩, ⟨⟨1, 3⟩, -1⟩], [⟨⟨0, 2⟩, -3⟩, ⟨⟨2, 3⟩, 4⟩]]

/-- Ky Fan's lemma on a path of three edges, with 0, 1, 2, 3 for the labels -2, -1, 1, 2. The ends have
opposite labels and no edge has, so an odd number of edges alternate. -/
def path : List Simplex := [[0, 1], [1, 2], [2, 3]]
def ends : Fast.Slots := ⟨⟨4, 4, [], [([3, 2, 1, 0], [(0, 3)])]⟩, [0, 1, 2, 0], [[3, 0], [1], [2]]⟩
def opposite : Count := ⟨path.map (1, ·), fun p => if p.sum = 3 then 1 else 0⟩
def alternating : Count := ⟨path.map (1, ·), fun p => if p ∈ [[0, 2], [2, 0], [1, 3], [3, 1]] then 1 else 0⟩

end Example
