/-- For each vertex in turn, its labels. A repeated label makes a multiset. -/
abbrev Labeling := List (List Nat)
def labels (L : Labeling) (v : Nat) : List Nat := L.getD v []

def IsLabeling (T : Triangulation) (L : Labeling) : Prop :=
  L.length = T.vertices.length ∧ ∀ A ∈ L, A ≠ [] ∧ ∀ j ∈ A, 1 ≤ j ∧ j ≤ T.n

/-- The permutation π₋ₖ. -/
def π (k j : Nat) : Nat := if j = 1 then k else if j ≤ k then j - 1 else j

/-- Definition 4.3: L(x) = π₋ₖ(L(fₖ(x))) on F₋ₖ. It presumes that friends are vertices. -/
def Consistent (T : Triangulation) (L : Labeling) : Prop :=
  VertexFriendly T ∧ ∀ k ∈ upTo T.n, ∀ v ∈ T.vertexNumbers, coordinate (T.point v) k = 0 →
    ∃ w ∈ T.vertexNumbers, T.point w = f k (T.point v) ∧ (labels L v).Perm ((labels L w).map (π k))

/-- All the ways to choose one entry from each list. -/
def choices : List (List Nat) → List (List Nat)
  | [] => [[]]
  | A :: rest => A.flatMap fun a => (choices rest).map (a :: ·)

/-- The labelings ℓ ∼ L, each a function from vertices to labels. -/
def induced (L : Labeling) : List (Nat → Nat) := (choices L).map fun c v => c.getD v 0

/-- The simplices in which distinct labels can be chosen. -/
def fullyLabeled (T : Triangulation) (L : Labeling) : Nat :=
  T.simplices.countP fun s => (choices (s.map (labels L))).any (·.Nodup)

/-- +1 for an even order of distinct labels, -1 for an odd one, and 0 if a label repeats. -/
def parity : List Nat → Int
  | [] => 1
  | a :: rest => if a ∈ rest then 0 else (-1) ^ rest.countP (· < a) * parity rest

def ideg (T : Triangulation) (ℓ : Nat → Nat) : Int :=
  ∑ (sign, s) ∈ T.oriented, sign * parity (s.map ℓ)

/-- The degree of some boundary faces: the mean over the n faces of Q, each named by the label j
that it misses. -/
def bdegOn (n : Nat) (part : Chain) (ℓ : Nat → Nat) : Rat :=
  (∑ (sign, face) ∈ part, sign * ∑ j ∈ upTo n, parity (face.map ℓ ++ [j]) : Int) / n

def bdeg (T : Triangulation) (ℓ : Nat → Nat) : Rat := bdegOn T.n T.boundary ℓ
