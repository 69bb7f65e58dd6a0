/-! ## The real numbers, as Dedekind's cuts -/

namespace Proof.Cakes
open Classical

/-- A real number, given by the rationals below it. -/
@[ext] structure Dedekind where
  below : Rat → Prop
  nonempty : ∃ q, below q
  bounded : ∃ q, ¬ below q
  downward : ∀ q r, q ≤ r → below r → below q
  noGreatest : ∀ q, below q → ∃ r, q < r ∧ below r

instance : RealLine Dedekind where
  le x y := ∀ q, x.below q → y.below q
  lt x y := ∃ q, y.below q ∧ ¬ x.below q
  le_refl _ _ := id
  le_trans _ _ _ xy yz q := yz q ∘ xy q
  le_antisymm _ _ xy yx := Dedekind.ext (funext fun q => propext ⟨xy q, yx q⟩)
  le_total x y := by have := x.downward; have := y.downward; show (∀ _, _) ∨ ∀ _, _; grind
  lt_iff x y := by have := x.downward; have := y.downward; show (∃ _, _) ↔ (∀ _, _) ∧ ¬ ∀ _, _; grind
  ofRat a := ⟨(· < a), ⟨a - 1, by grind⟩, ⟨a, by grind⟩, by grind, fun q _ => ⟨(q + a) / 2, by grind⟩⟩
  ofRat_le a b := ⟨fun h => Rat.not_lt.mp fun lt => Rat.lt_irrefl (h b lt),
    fun le _ lt => Std.lt_of_lt_of_le lt le⟩
  dense := fun _ y ⟨q, inside, outside⟩ =>
    have ⟨r, lt, inside⟩ := y.noGreatest q inside
    ⟨r, ⟨q, lt, outside⟩, r, inside, Rat.lt_irrefl⟩
  complete := fun S ⟨x, hx⟩ ⟨b, bound⟩ =>
    ⟨{ below q := ∃ x, S x ∧ x.below q
       nonempty := x.nonempty.imp fun _ h => ⟨x, hx, h⟩
       bounded := b.bounded.imp fun q out ⟨x, hx, h⟩ => out (bound x hx q h)
       downward := fun q r le ⟨x, hx, h⟩ => ⟨x, hx, x.downward q r le h⟩
       noGreatest := fun q ⟨x, hx, h⟩ => (x.noGreatest q h).imp fun _ h => ⟨h.1, x, hx, h.2⟩ },
      fun _ => ⟨fun le x hx q h => le q ⟨x, hx, h⟩, fun le q ⟨x, hx, h⟩ => le x hx q h⟩⟩

end Proof.Cakes
