def SetValued (L : Labeling) : Prop := ∀ A ∈ L, A.Nodup

/-- Each vertex's labels are among those that a table lists for it. -/
def Among (T : Triangulation) (L table : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers, ∀ j ∈ labels L v, j ∈ labels table v

def AreAgents (T : Triangulation) (agents : List Labeling) : Prop :=
  agents.length = T.n ∧ ∀ L ∈ agents, IsLabeling T L

/-- The vertices of some simplex hold all n labels between them. -/
def HasAllLabels (T : Triangulation) (L : Labeling) : Prop :=
  ∃ s ∈ T.simplices, ∀ j ∈ upTo T.n, ∃ v ∈ s, j ∈ labels L v

/-- The number of cells whose vertices hold exactly k of the n labels between them. -/
def holding (n : Nat) (cells : Chain) (L : Labeling) (k : Nat) : Rat :=
  (cells.countP fun c => (upTo n).countP (fun j => ∃ v ∈ c.2, j ∈ labels L v) = k : Nat)

/-- x is, mod m, a product of integers from 1 to m - 1. -/
def ProductBelow (x : Rat) (m : Nat) : Prop :=
  ∃ factors : List Nat, (∀ a ∈ factors, 1 ≤ a ∧ a < m) ∧ Congruent x (factors.prod : Nat) m

/-- F₋ₖ as a triangulation one dimension down. Vertices keep their numbers. -/
def onFacet (T : Triangulation) (k : Nat) : Triangulation :=
  ⟨T.n - 1, T.vertices.map (·.eraseIdx (k - 1)), (T.facet k).map (·.2)⟩

/-- `readAs table ∘ ℓ` has the j-th entry of the table where ℓ has j. The entry 0 is no label. -/
def readAs (table : List Nat) (j : Nat) : Nat := table.getD (j - 1) 0

/-- The parity of some labels, or 0 if one of them is no label. -/
def sense (c : List Nat) : Int := if 0 ∈ c then 0 else parity c

/-- The cells whose labels, followed by `last`, are distinct, counted with their signs. For the
simplices and no `last` this is ideg. For boundary faces and [i] it is #₋ᵢ of Lemma 6.2. -/
def net (cells : Chain) (last : List Nat) (ℓ : Nat → Nat) : Rat :=
  (∑ (sign, s) ∈ cells, sign * sense (s.map ℓ ++ last) : Int)

/-- The mean of #₋ᵢ over i: `bdegOn`, where a face that has a vertex with no label counts for nothing. -/
def meanNet (n : Nat) (part : Chain) (ℓ : Nat → Nat) : Rat :=
  (∑ (sign, face) ∈ part, sign * ∑ i ∈ upTo n, sense (face.map ℓ ++ [i]) : Int) / n

/-- The vertices at which these pieces are empty. -/
def whereEmpty (T : Triangulation) (pieces : List Nat) : List Nat :=
  T.vertexNumbers.filter fun v => ∀ k ∈ pieces, k ∈ emptyPieces T v

/-- How many of the vertices have a label. -/
def marked (vertices : List Nat) (ℓ : Nat → Nat) : Rat := (∑ v ∈ vertices, sense [ℓ v] : Int)

def firstPiece (T : Triangulation) (v : Nat) : Nat := (T.point v).findIdx (· ≠ 0) + 1

/-- The degree swept out over F₋ₖ as each vertex v, in the order of coordinates, changes from its first
non-empty piece to its label. -/
def prism (T : Triangulation) (k : Nat) (ℓ : Nat → Nat) : Rat :=
  ∑ c ∈ T.facet k, ((c.1 * ∑ v ∈ c.2, sense (c.2.map (fun u =>
    if T.point u ≤ T.point v then ℓ u else firstPiece T u) ++ [firstPiece T v]) : Int) : Rat)

def undivided (n : Nat) : Triangulation :=
  ⟨n, (upTo n).map fun i => (upTo n).map fun j => if i = j then 1 else 0, [List.range n]⟩

/-- Each simplex's labels, as a labeling of the undivided simplex. Two of its vertices change places if
its orientation is negative. -/
def eachSimplex (T : Triangulation) (L : Labeling) : List Labeling :=
  T.oriented.map fun (sign, s) => (if 0 < sign then s else (s.take 2).reverse ++ s.drop 2).map (labels L)

/-- The intervals on the side from F₁ to F₂. -/
def sideIntervals (T : Triangulation) : Nat := (whereEmpty T ((upTo T.n).drop 2)).length - 1

def NoOwnership (T : Triangulation) : Prop := ¬ ∃ W, IsOwnership T W ∧ FriendlyOwners T W ∧ Diverse T W

/-- The number of the vertex at x. If there is none, it is a number with no labels. -/
def vertexAt (T : Triangulation) (x : Point) : Nat := T.vertices.idxOf x

/-- The vertices of a face of F₋ₖ, after fₖ. -/
def moved (T : Triangulation) (k : Nat) (face : Simplex) : List Nat :=
  face.map fun v => vertexAt T (f k (T.point v))

/-- fₖ maps the face s to t, and multiplies its orientation by `sign`, unless that is 0. -/
def MapsFace (T : Triangulation) (k : Nat) (sign : Int) (s t : Int × Simplex) : Prop :=
  (∀ v ∈ moved T k s.2, v ∈ t.2) ∧ (sign = 0 ∨ sign * s.1 * parity (moved T k s.2) = t.1)

def FacesMatch (T : Triangulation) (k : Nat) (sign : Int) : Prop :=
  VertexFriendly T ∧ (∀ s ∈ T.facet k, ∃ t ∈ T.facet 1, MapsFace T k sign s t) ∧
  ∀ t ∈ T.facet 1, ∃ s ∈ T.facet k, MapsFace T k sign s t

/-- Each face of F₋ₖ adds as much to the sum of bdeg as its friend on F₋₁. -/
def EqualShares (T : Triangulation) (L : Labeling) (k : Nat) : Prop :=
  FacesMatch T k 0 ∧ ∀ s ∈ T.facet k, ∀ t ∈ T.facet 1, MapsFace T k 0 s t →
    ∑ ℓ ∈ induced L, bdegOn T.n [s] ℓ = ∑ ℓ ∈ induced L, bdegOn T.n [t] ℓ

def AllOrNone (T : Triangulation) (L : Labeling) (pieces : List Nat) : Prop :=
  ∀ v ∈ whereEmpty T pieces, (∀ k ∈ pieces, k ∈ labels L v) ∨ ∀ k ∈ pieces, k ∉ labels L v

/-- Where the pieces are empty, L(x) is L(x after each fₖ of `moves` in turn), under the product of
the π₋ₖ of `renames`. -/
def Carried (T : Triangulation) (L : Labeling) (pieces moves renames : List Nat) : Prop :=
  ∀ v ∈ whereEmpty T pieces, (labels L v).Perm
    ((labels L (vertexAt T (moves.foldl (fun x k => f k x) (T.point v)))).map fun j => renames.foldr π j)

/-- v holds its r-th non-empty piece. For r = 0, it has empty pieces and holds them all. -/
def HoldsPiece (T : Triangulation) (L : Labeling) (v r : Nat) : Prop :=
  (r = 0 ∧ emptyPieces T v ≠ [] ∧ ∀ k ∈ emptyPieces T v, k ∈ labels L v) ∨
  ∃ j ∈ labels L v, j ∉ emptyPieces T v ∧ (nonzero ((T.point v).take j)).length = r

/-- All the friends in a class hold one and the same piece. -/
def Reducible (T : Triangulation) (L : Labeling) : Prop :=
  VertexFriendly T ∧ ∀ x ∈ T.vertices, ∃ r ∈ List.range (T.n + 1), ∀ v ∈ T.vertexNumbers,
    nonzero (T.point v) = nonzero x → HoldsPiece T L v r
