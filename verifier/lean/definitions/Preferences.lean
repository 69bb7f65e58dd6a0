section
variable {R : Type} [LE R] [LT R] [OfNat R 0] [OfNat R 1]

/-- A partition of the cake [0, 1], by its cuts: piece j runs from c (j - 1) to c j, and may be empty. -/
structure IsPartition (n : Nat) (c : Nat → R) : Prop where
  first : c 0 = 0
  rising : ∀ i, c i ≤ c (i + 1)
  last : ∀ i, n ≤ i → c i = 1

/-- `prefers c j` says that in the partition c, an agent likes no piece better than piece j. -/
abbrev Preference (R : Type) := (Nat → R) → Nat → Prop

/-- fₖ in terms of cuts: the empty piece k moves to the front. -/
def emptyFirst (k : Nat) (c : Nat → R) : Nat → R := fun i => c (if i ≤ k then i - 1 else i)

/-- A selective agent (Section 2) prefers some piece of each partition, and is consistent (Definition 4.3). -/
structure Selective (n : Nat) (prefers : Preference R) : Prop where
  nonempty : ∀ c, IsPartition n c → ∃ j ∈ upTo n, prefers c j
  consistent : ∀ c, IsPartition n c → ∀ k ∈ upTo n, c (k - 1) = c k →
    ∀ j ∈ upTo n, (prefers c (π k j) ↔ prefers (emptyFirst k c) j)

def InBox (n : Nat) (low high c : Nat → R) : Prop := ∀ i ∈ upTo n, low i < c i ∧ c i < high i

/-- Continuity (Section 2): the partitions in which piece j is preferred form a closed set. That is, it
holds c if it meets every open box around c. -/
def Continuous (n : Nat) (prefers : Preference R) : Prop :=
  ∀ c, IsPartition n c → ∀ j ∈ upTo n,
    (∀ low high, InBox n low high c → ∃ d, IsPartition n d ∧ InBox n low high d ∧ prefers d j) → prefers c j

/-- Each of the agents 1 to n owns one piece. -/
def OneEach (n : Nat) (owner : Nat → Nat) : Prop := ((upTo n).map owner).Perm (upTo n)

/-- A connected envy-free division (Section 2): each piece is preferred by its owner. -/
def HasEnvyFreeDivision (n : Nat) (prefers : Nat → Preference R) : Prop :=
  ∃ c owner, IsPartition n c ∧ OneEach n owner ∧ ∀ j ∈ upTo n, prefers (owner j) c j

/-- A δ-envy-free one (Section 2): each piece is preferred by its owner once the cuts move by δ at most. -/
def HasDivisionWithin (δ : Rat) (n : Nat) (prefers : Nat → Preference Rat) : Prop :=
  ∃ c owner, IsPartition n c ∧ OneEach n owner ∧
    ∀ j ∈ upTo n, ∃ d, IsPartition n d ∧ (∀ i, (d i - c i).abs ≤ δ) ∧ prefers (owner j) d j

/-- For the examples: any two of the agents disagree on some partition. -/
def AllDiffer (n : Nat) (prefers : Nat → Preference R) : Prop :=
  ∀ a ∈ upTo n, ∀ b ∈ upTo n, a < b → ∃ c, IsPartition n c ∧ ∃ j ∈ upTo n, ¬ (prefers a c j ↔ prefers b c j)

end

/-- All that is used of the real numbers: a linear order with least upper bounds, in which the rationals
lie densely. -/
class RealLine (R : Type) extends LE R, LT R, Std.IsLinearOrder R, Std.LawfulOrderLT R where
  ofRat : Rat → R
  ofRat_le : ∀ a b, ofRat a ≤ ofRat b ↔ a ≤ b
  dense : ∀ x y : R, x < y → ∃ q, x < ofRat q ∧ ofRat q < y
  complete : ∀ S : R → Prop, (∃ x, S x) → (∃ b, ∀ x, S x → x ≤ b) → ∃ s, ∀ b, s ≤ b ↔ ∀ x, S x → x ≤ b

instance {R : Type} [RealLine R] (n : Nat) : OfNat R n := ⟨RealLine.ofRat n⟩
