/-- [n] = {1, …, n}. -/
def upTo (n : Nat) : List Nat := List.range' 1 n

/-- A point in barycentric coordinates, numbered from 1. -/
abbrev Point := List Rat
def coordinate (x : Point) (k : Nat) : Rat := x.getD (k - 1) 0

/-- The determinant of some rows in the given columns, expanded along the first row. -/
def det : List Point → List Nat → Rat
  | [], _ => 1
  | x :: rows, columns =>
    ∑ k ∈ columns, (-1) ^ columns.idxOf k * coordinate x k * det rows (columns.erase k)

/-- A simplex lists its vertices in increasing order. Vertices are numbered from 0. -/
abbrev Simplex := List Nat

/-- Simplices, each with its orientation, +1 or -1. -/
abbrev Chain := List (Int × Simplex)

/-- The faces with one vertex fewer. A face has the orientation of its vertices followed by the
opposite vertex; moving that vertex to the end flips the sign once for each vertex that it passes. -/
def faces (chain : Chain) : Chain :=
  chain.flatMap fun (sign, s) => s.map fun v => ((-1) ^ s.countP (v < ·) * sign, s.erase v)

structure Triangulation where
  n : Nat
  vertices : List Point
  simplices : List Simplex

namespace Triangulation
variable (T : Triangulation)

def vertexNumbers : List Nat := List.range T.vertices.length
def point (v : Nat) : Point := T.vertices.getD v []

/-- The signed volume, where the standard simplex has volume 1. Its sign is the orientation. -/
def volume (s : Simplex) : Rat := det (s.map T.point) (upTo T.n)
def oriented : Chain := T.simplices.map fun s => ((T.volume s).num.sign, s)

/-- The face lies in F₋ₖ, where piece k is empty. -/
abbrev InFacet (k : Nat) (face : Simplex) : Prop := ∀ v ∈ face, coordinate (T.point v) k = 0
abbrev InBoundary (face : Simplex) : Prop := ∃ k ∈ upTo T.n, T.InFacet k face

/-- ∂T, and its part in F₋ₖ. -/
def boundary : Chain := (faces T.oriented).filter fun (_, face) => T.InBoundary face
def facet (k : Nat) : Chain := T.boundary.filter fun (_, face) => T.InFacet k face

/-- For each simplex that has this face, the side of the face on which it lies. -/
def sides (face : Simplex) : List Int := ((faces T.oriented).filter (·.2 = face)).map (·.1)

/-- The criterion for a triangulation of the standard simplex. -/
structure Valid : Prop where
  inside : ∀ x ∈ T.vertices, x.length = T.n ∧ x.sum = 1 ∧ ∀ c ∈ x, 0 ≤ c
  distinct : ∀ x ∈ T.vertices, T.vertices.count x = 1
  used : ∀ v ∈ T.vertexNumbers, ∃ s ∈ T.simplices, v ∈ s
  listed : ∀ s ∈ T.simplices, s.length = T.n ∧ s.Pairwise (· < ·) ∧ ∀ v ∈ s, v < T.vertices.length
  notFlat : ∀ s ∈ T.simplices, T.volume s ≠ 0
  glued : ∀ r ∈ faces T.oriented,
    if T.InBoundary r.2 then (T.sides r.2).length = 1
    else T.sides r.2 = [1, -1] ∨ T.sides r.2 = [-1, 1]
  filled : ∑ s ∈ T.simplices, (T.volume s).abs = 1

end Triangulation

/-- Friends have the same sequence of non-zero coordinates (Definition 4.1). -/
def nonzero (x : Point) : List Rat := x.filter (· ≠ 0)

/-- fₖ moves coordinate k to the front. -/
def f (k : Nat) (x : Point) : Point := coordinate x k :: x.eraseIdx (k - 1)

/-- Definition 4.2 as printed: the friends of a vertex are vertices. -/
def VertexFriendly (T : Triangulation) : Prop :=
  ∀ x ∈ T.vertices, ∀ y : Point, y.length = T.n → nonzero y = nonzero x → y ∈ T.vertices

/-- What the paper's proofs use: fₖ also maps each simplex of F₋ₖ to a simplex of F₋₁. -/
def Friendly (T : Triangulation) : Prop :=
  VertexFriendly T ∧ ∀ k ∈ upTo T.n, ∀ s ∈ T.facet k, ∃ t ∈ T.facet 1,
    ∀ v ∈ s.2, ∃ w ∈ t.2, T.point w = f k (T.point v)
