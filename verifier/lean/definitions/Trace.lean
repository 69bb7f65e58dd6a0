/-- The part of T in which some pieces are empty: the part of its boundary in one facet, and so on down. -/
def faceChain (T : Triangulation) : List Nat → Chain
  | [] => T.oriented
  | k :: others => (faces (faceChain T others)).filter fun (_, face) => T.InFacet k face

/-- ideg on the face F_J. Each empty piece stands for the vertex that was left out to make it so. -/
def idegOn (T : Triangulation) (J : List Nat) (ℓ : Nat → Nat) : Int :=
  let empty := (upTo T.n).filter (· ∉ J)
  ∑ (sign, s) ∈ faceChain T empty, sign * parity (s.map ℓ ++ empty)

def nonemptySubsets : List Nat → List (List Nat)
  | [] => []
  | j :: rest => nonemptySubsets rest ++ ([] :: nonemptySubsets rest).map (j :: ·)

/-- Hopf's trace formula. -/
def Trace (T : Triangulation) (L : Labeling) : Prop :=
  ∀ ℓ ∈ induced L, ∑ J ∈ nonemptySubsets (upTo T.n), (-1) ^ (J.length + 1) * idegOn T J ℓ = 1
