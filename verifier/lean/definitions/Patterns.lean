/-- What is assumed of single vertices and of pairs. Vertices and labels are numbered from 0. -/
structure Hypotheses where
  vertices : Nat
  labels : Nat
  among : List (List Nat × List Nat)
  tied : List (List Nat × List (Nat × Nat))

/-- ℓ gives each vertex a label. In `among`, some labels are followed by vertices that have one of them.
In `tied`, a list of new labels is followed by pairs (v, w): w has the label of v, so renamed. -/
def Meets (H : Hypotheses) (ℓ : Nat → Nat) : Prop :=
  (∀ v ∈ List.range H.vertices, ℓ v < H.labels) ∧
  (∀ a ∈ H.among, ∀ v ∈ a.2, ℓ v ∈ a.1) ∧
  ∀ t ∈ H.tied, ∀ pair ∈ t.2, ℓ pair.2 = t.1.getD (ℓ pair.1) 0

/-- The ways to keep k of some vertices. -/
def subsets : Nat → Simplex → List Simplex
  | 0, _ => [[]]
  | _ + 1, [] => []
  | k + 1, v :: s => (subsets k s).map (v :: ·) ++ subsets (k + 1) s

/-- The faces with k vertices, each once. -/
def facesWith (k : Nat) (cells : List Simplex) : List Simplex := (cells.flatMap (subsets k)).eraseDups

/-- The ridges that lie in one simplex only. -/
def outerRidges (simplices : List Simplex) : List Simplex :=
  let ridges := simplices.flatMap fun s => s.map s.erase
  ridges.filter fun r => ridges.count r = 1

/-- Numbers, each with the patterns of labels that weigh so much, in whatever order. Others weigh 0. -/
abbrev Weights := List (Int × List (List Nat))
def weightOf (W : Weights) (pattern : List Nat) : Int := ∑ w ∈ W, w.1 * w.2.countP (·.Perm pattern)

def count (cells : List Simplex) (W : Weights) (ℓ : Nat → Nat) : Int := ∑ s ∈ cells, weightOf W (s.map ℓ)

def signedCount (cells : Chain) (W : Weights) (ℓ : Nat → Nat) : Int :=
  ∑ c ∈ cells, c.1 * (parity (c.2.map ℓ) * weightOf W (c.2.map ℓ))

/-- A simplex has the sign of the determinant of its vertices' rows. -/
def orient (rows : List Point) (simplices : List Simplex) : Chain :=
  simplices.map fun s => ((det (s.map (rows.getD · [])) (upTo s.length)).num.sign, s)

def orientBoundary (rows : List Point) (simplices : List Simplex) : Chain :=
  (faces (orient rows simplices)).filter (·.2 ∈ outerRidges simplices)
