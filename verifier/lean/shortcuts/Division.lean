def integral (segments : List Segment) (X : Interval) : Fraction :=
  segments.rec nothing fun s _ => s.rec (accrued X)

theorem value_eq (A X) : value A X = lowest (integral A.valuation X) :=
  And.right <| A.valuation.rec (motive := fun l => Holds (integral l X) (value ⟨X, l⟩ X)) holds_nothing
    fun s _ => holds_accrued X s.toInterval s.density
