def Congruent (a b m : Rat) : Prop := ∃ k : Int, a = b + k * m

def IsPrime (n : Nat) : Prop := 2 ≤ n ∧ ∀ d ∈ upTo n, n % d = 0 → d = 1 ∨ d = n

def emptyPieces (T : Triangulation) (v : Nat) : List Nat :=
  (upTo T.n).filter fun k => coordinate (T.point v) k = 0

def SingleValued (L : Labeling) : Prop := ∀ A ∈ L, A.length = 1

/-- Sperner's boundary condition: no label is an empty piece. -/
def SpernerCondition (T : Triangulation) (L : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers, ∀ j ∈ labels L v, j ∉ emptyPieces T v

/-- Sperner's condition as printed before Lemma 3.2: some label at each vertex is not an empty piece. -/
def MeetsSupport (T : Triangulation) (L : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers, ∃ j ∈ labels L v, j ∉ emptyPieces T v

/-- Sperner's condition on the faces of at most n - 2 vertices. -/
def SpernerOnLowFaces (T : Triangulation) (L : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers, 2 ≤ (emptyPieces T v).length → ∀ j ∈ labels L v, j ∉ emptyPieces T v

/-- Each vertex holds one label, or exactly its empty pieces. -/
def Reduced (T : Triangulation) (L : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers, (labels L v).length = 1 ∨ (labels L v).Perm (emptyPieces T v)

/-- Of any two vertices of a simplex, one's support contains the other's. -/
def NestedSupports (T : Triangulation) : Prop :=
  ∀ s ∈ T.simplices, ∀ v ∈ s, ∀ w ∈ s,
    (∀ k ∈ emptyPieces T v, k ∈ emptyPieces T w) ∨ ∀ k ∈ emptyPieces T w, k ∈ emptyPieces T v

/-- An ownership W lists an agent for each vertex in turn (Definition 4.5). -/
def owner (W : List Nat) (v : Nat) : Nat := W.getD v 0
def IsOwnership (T : Triangulation) (W : List Nat) : Prop :=
  W.length = T.vertices.length ∧ ∀ i ∈ W, 1 ≤ i ∧ i ≤ T.n

/-- Definition 4.7 (a). -/
def Diverse (T : Triangulation) (W : List Nat) : Prop := ∀ s ∈ T.simplices, (s.map (owner W)).Nodup

/-- Definition 4.7 (b). -/
def FriendlyOwners (T : Triangulation) (W : List Nat) : Prop :=
  ∀ v ∈ T.vertexNumbers, ∀ w ∈ T.vertexNumbers,
    nonzero (T.point v) = nonzero (T.point w) → owner W v = owner W w

def ConsistentAgents (T : Triangulation) (agents : List Labeling) : Prop :=
  agents.length = T.n ∧ ∀ L ∈ agents, IsLabeling T L ∧ Consistent T L

/-- The combined labeling: each vertex has its owner's labels (Definition 4.6). -/
def combine (T : Triangulation) (agents : List Labeling) (W : List Nat) : Labeling :=
  T.vertexNumbers.map fun v => labels (agents.getD (owner W v - 1) []) v

/-- The ways to put m of the vertices in order. -/
def orders : Nat → Simplex → List (List Nat)
  | 0, _ => [[]]
  | m + 1, s => s.flatMap fun v => (orders m (s.erase v)).map (v :: ·)

def barycentre (P : Triangulation) (face : List Nat) : Point :=
  (upTo P.n).map fun k => (∑ v ∈ face, coordinate (P.point v) k) / face.length

/-- T is the barycentric subdivision of P, and W gives the levels: each order of a simplex of P
yields a simplex of T, whose vertex of level m is the barycentre of the first m. -/
def Subdivides (T P : Triangulation) (W : List Nat) : Prop :=
  T.n = P.n ∧ T.simplices.length = ∑ s ∈ P.simplices, (orders P.n s).length ∧
  ∀ s ∈ P.simplices, ∀ σ ∈ orders P.n s, ∃ t ∈ T.simplices,
    ∀ m ∈ upTo P.n, ∃ v ∈ t, owner W v = m ∧ T.point v = barycentre P (σ.take m)

/-- The place of cut k in the partition that a vertex stands for. -/
def cut (T : Triangulation) (v k : Nat) : Rat := ((T.point v).take k).sum

def largest {α} (list : List α) (size : α → Rat) : Rat := (list.map size).foldr max 0

/-- The furthest that a cut moves within a simplex. -/
def mesh (T : Triangulation) : Rat :=
  largest T.simplices fun s => largest s fun v => largest s fun w =>
    largest (upTo T.n) fun k => cut T v k - cut T w k

/-- Kuhn's triangulation: cuts lie on a grid of step 1/D, and from any vertex of a simplex to any
other they all move the same way, by a step at most. -/
def IsKuhn (P : Triangulation) (D : Nat) : Prop :=
  mesh P = 1 / D ∧ (∀ x ∈ P.vertices, ∀ c ∈ x, (c * D).isInt) ∧ ∀ s ∈ P.simplices, ∀ v ∈ s, ∀ w ∈ s,
    (∀ k ∈ upTo P.n, cut P v k ≤ cut P w k) ∨ ∀ k ∈ upTo P.n, cut P w k ≤ cut P v k

/-- ℓₙ→ⱼ is `replace n j ∘ ℓ`. -/
def replace (n j label : Nat) : Nat := if label = n then j else label

/-- F₋ₙ as a triangulation one dimension down. Vertices keep their numbers. -/
def lastFacet (T : Triangulation) : Triangulation :=
  ⟨T.n - 1, T.vertices.map List.dropLast, (T.facet T.n).map (·.2)⟩

/-- Each pair (d, count) says how many induced labelings have boundary degree d. -/
def Histogram (T : Triangulation) (L : Labeling) (bars : List (Rat × Nat)) : Prop :=
  ∑ bar ∈ bars, bar.2 = (induced L).length ∧
  ∀ bar ∈ bars, ((induced L).map fun ℓ => bdeg T ℓ).count bar.1 = bar.2

/-- The conclusion of Lemma 3.2. -/
def Sperner (T : Triangulation) (L : Labeling) : Prop := fullyLabeled T L % 2 = 1

/-- The conclusion of Lemma 4.4. -/
def AllEmptyPiecesOrNone (T : Triangulation) (L : Labeling) : Prop :=
  ∀ v ∈ T.vertexNumbers,
    (∀ k ∈ emptyPieces T v, k ∈ labels L v) ∨ ∀ k ∈ emptyPieces T v, k ∉ labels L v

/-- The conclusion of Lemma 4.8 for one step of subdivision, from P to T, besides that T is friendly. -/
def LevelsOwn (T P : Triangulation) (W : List Nat) : Prop :=
  FriendlyOwners T W ∧ Diverse T W ∧ mesh T ≤ (T.n - 1) / T.n * mesh P

/-- The conclusion of Lemma 4.10. -/
def DegreeEquality (T : Triangulation) (L : Labeling) : Prop := ∀ ℓ ∈ induced L, ideg T ℓ = bdeg T ℓ

/-- The conclusion of Lemma 4.11. -/
def FacetSymmetry (T : Triangulation) (L : Labeling) : Prop :=
  ∑ ℓ ∈ induced L, bdeg T ℓ = T.n * ∑ ℓ ∈ induced L, bdegOn T.n (T.facet 1) ℓ

/-- The finite step of Theorem 4.13: in some simplex, the owners can choose distinct pieces. -/
def HasEnvyFreeSimplex (T : Triangulation) (agents : List Labeling) (W : List Nat) : Prop :=
  0 < fullyLabeled T (combine T agents W)

/-- The conclusion of Lemma 4.12, Conjecture 4.14 and Lemma 6.6. -/
def Conjecture (T : Triangulation) (L : Labeling) : Prop :=
  ∃ ℓ ∈ induced L, ¬ Congruent (bdeg T ℓ) 0 T.n

/-- The conclusion of Lemma 6.1. -/
def SpernerDegree (T : Triangulation) (L : Labeling) : Prop := ∀ ℓ ∈ induced L, bdeg T ℓ = 1

/-- The conclusion of Lemma 6.2, on a part of the boundary, and then on all of it and on each facet. -/
def ReplacementOn (n : Nat) (part : Chain) (L : Labeling) : Prop :=
  Congruent (∑ ℓ ∈ induced L, bdegOn n part ℓ)
    (-∑ j ∈ upTo (n - 1), ∑ ℓ ∈ induced L, bdegOn n part (replace n j ∘ ℓ)) 1
def Replacement (T : Triangulation) (L : Labeling) : Prop :=
  ReplacementOn T.n T.boundary L ∧ ∀ k ∈ upTo T.n, ReplacementOn T.n (T.facet k) L

/-- The conclusion of Lemma 6.3. -/
def FacetReplacement (T : Triangulation) (L : Labeling) : Prop :=
  Congruent (∑ ℓ ∈ induced L, bdeg T ℓ)
    (-∑ j ∈ upTo (T.n - 1), ∑ ℓ ∈ induced L, bdeg (lastFacet T) (replace T.n j ∘ ℓ)) T.n

/-- The conclusion of Lemma 6.4. -/
def NearSperner (T : Triangulation) (L : Labeling) : Prop := ∃ ℓ ∈ induced L, Congruent (bdeg T ℓ) 1 T.n

/-- The conclusion of Lemma 6.5. -/
def Residue (T : Triangulation) (L : Labeling) : Prop :=
  ∃ factors : List Nat, (∀ a ∈ factors, 1 ≤ a ∧ a < T.n) ∧
    Congruent (∑ ℓ ∈ induced L, bdeg T ℓ) (factors.prod : Nat) T.n

/-- The conclusion of Meunier and Zerbib's case of four agents. -/
def NonzeroDegree (T : Triangulation) (L : Labeling) : Prop := ∃ ℓ ∈ induced L, bdeg T ℓ ≠ 0

/-- A sharper form of Lemma 6.5. -/
def SumCongruence (T : Triangulation) (L : Labeling) : Prop :=
  Congruent (∑ ℓ ∈ induced L, bdeg T ℓ) (induced L).length T.n
