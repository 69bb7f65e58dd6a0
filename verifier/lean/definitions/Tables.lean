/-- The sum, over some cells with factors, of a weight of their labels. -/
structure Count where
  cells : Chain
  weight : List Nat → Int

def countAt (C : Count) (ℓ : Nat → Nat) : Int := ∑ c ∈ C.cells, c.1 * C.weight (c.2.map ℓ)

def countsAt (counts : List (Int × Count)) (ℓ : Nat → Nat) : Int := ∑ C ∈ counts, C.1 * countAt C.2 ℓ

/-- That a multiple of a count stays below a limit. It bans each pattern that would add as much. -/
structure Ban where
  factor : Int
  count : Count
  limit : Int

def Keeps (b : Ban) (ℓ : Nat → Nat) : Prop := b.factor * countAt b.count ℓ < b.limit

/-- z is 0 mod m. Without a modulus, that is for m = 0, it is at least 0. -/
def Harmless (m : Nat) (z : Int) : Prop := if m = 0 then 0 ≤ z else (m : Int) ∣ z
