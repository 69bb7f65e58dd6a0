/-! Determinants, on the integer rows that a common denominator D gives. -/

def scaled (D : Nat) (c : Rat) : Nat := Nat.mul c.num.natAbs (Nat.div D c.den)

def isWhole (D : Nat) (c : Rat) : Bool :=
  sameInt (.ofNat (Nat.mul (scaled D c) c.den)) (Int.mul c.num (.ofNat D))

theorem of_isWhole {D : Nat} {c : Rat} (h : isWhole D c = true) :
    Rat.mul c (Nat.cast D) = Nat.cast (scaled D c) :=
  (Rat.mul_def' ..).trans <| .trans
    ((Rat.mkRat_eq_iff (Nat.mul_ne_zero c.den_nz Nat.one_ne_zero) Nat.one_ne_zero).mpr <|
      (Int.mul_one _).trans <| (sameInt_iff.mp h).symm.trans <|
        congrArg (fun d => Int.ofNat (Nat.mul (scaled D c) d)) (Nat.mul_one _).symm)
    (Rat.mkRat_self (Nat.cast (scaled D c)))

/-- A determinant from its first row and the minors below. As part of a pair, it is worked out once for
all rows. -/
abbrev Expansion := Pair ((Nat → Nat) → (List Nat → Signed) → Signed) Unit

def laplace (all columns : List Nat) : Expansion :=
  columns.rec ⟨fun _ _ => ⟨0, 0⟩, ()⟩ fun k _ more => written (β := Expansion) (all.erase k) fun left =>
    (Int.pow (.negSucc 0) (all.idxOf k)).rec
      (fun c => ⟨fun x below => plus (Nat.mul c (x k)) (below left).1 (below left).2 (more.1 x below), ()⟩)
      fun c => ⟨fun x below => plus (Nat.mul c.succ (x k)) (below left).2 (below left).1 (more.1 x below), ()⟩

theorem laplace_eq {all x below} {a b : Nat → Rat} {C : Rat}
    (term : ∀ k, Rat.mul (Rat.mul (a k) (b k)) C
      = Int.cast (Int.mul (.ofNat (x k)) (difference (below (all.erase k)))))
    (columns : List Nat) :
    Rat.mul (∑ k ∈ columns, Rat.mul (Rat.mul (Rat.pow (-1) (all.idxOf k)) (a k)) (b k)) C
      = Int.cast (difference ((laplace all columns).1 x below)) := by
  refine columns.rec (Rat.zero_mul C) fun k columns ih => (Rat.add_mul ..).trans ?_
  have step : difference ((laplace all (k :: columns)).1 x below) = Int.add
      (Int.mul (Int.pow (.negSucc 0) (all.idxOf k))
        (Int.mul (.ofNat (x k)) (difference (below (all.erase k)))))
      (difference ((laplace all columns).1 x below)) := by
    rewrite [show laplace all (k :: columns) = _ from written_eq (all.erase k) _]
    refine (Int.pow _ _).rec (fun c => ?_) fun c => ?_
    all_goals refine (plus_eq ..).trans (onLeft Int.add (.symm ?_))
    · exact (Int.mul_assoc ..).symm.trans (Int.ofNat_mul_subNatNat (Nat.mul c (x k)) ..)
    · refine ((congrArg _ (Int.ofNat_mul_subNatNat ..)).trans (Int.negSucc_mul_subNatNat ..)).trans ?_
      exact congr (congrArg _ (Nat.mul_assoc ..).symm) (Nat.mul_assoc ..).symm
  refine .trans (onBoth Rat.add ?_ ih) ((congrArg _ step).trans (Rat.intCast_add ..)).symm
  refine (onLeft Rat.mul (Rat.mul_assoc ..)).trans ((Rat.mul_assoc ..).trans ?_)
  exact (onBoth Rat.mul (Rat.intCast_pow (.negSucc 0) _).symm (term k)).trans (Rat.intCast_mul ..).symm

def minor (T : Triangulation) (D : Nat) (s : Simplex) : Pair (List Nat → Signed) Unit :=
  s.rec ⟨fun _ => ⟨1, 0⟩, ()⟩ fun v _ rest =>
    ⟨fun columns => (laplace columns columns).1 (place T · v (scaled D)) rest.1, ()⟩

theorem getD_of_all {α : Type} {P : α → Prop} {d} (default : P d) (l : List α) :
    (∀ a ∈ l, P a) → ∀ i, P (l.getD i d) :=
  l.rec (fun _ _ => default) fun a _ ih all i =>
    i.rec (all a (.head _)) fun i _ => ih (fun a m => all a (.tail _ m)) i

theorem minor_eq {T : Triangulation} {D : Nat}
    (whole : every T.vertices (every · (isWhole D)) = true) (s : Simplex) :
    ∀ columns, Rat.mul (det (s.map T.point) columns) (Nat.cast (Nat.pow D s.length))
      = Int.cast (difference ((minor T D s).1 columns)) := by
  refine s.rec (fun _ => Rat.mul_one 1) fun v s ih columns => laplace_eq (fun k => ?_) columns
  have row := of_isWhole (c := coordinate (T.point v) k) <| getD_of_all (P := (isWhole D · = true))
    (sameInt_iff.mpr ((congrArg _ ((Nat.mul_one _).trans (Nat.zero_mul _))).trans (Int.zero_mul _).symm)) _
    (every_iff.mp (getD_of_all (P := (every · (isWhole D) = true)) rfl _ (every_iff.mp whole) v)) _
  rewrite [place_eq]
  refine .trans ?_ ((onBoth Rat.mul row (ih _)).trans (Rat.intCast_mul (.ofNat _) _).symm)
  refine (congrArg _ (Rat.natCast_mul (Nat.pow D s.length) D)).trans ((Rat.mul_assoc ..).trans ?_)
  exact (congrArg _ ((Rat.mul_assoc ..).symm.trans (Rat.mul_comm ..))).trans (Rat.mul_assoc ..).symm

/-- What a scaled volume z says of the volume q. -/
theorem of_scaled {C : Nat} (positive : 0 < C) {q : Rat} (z : Int) :
    Rat.mul q (Nat.cast C) = Int.cast z → Nat.le 1 z.natAbs →
      q.num.sign = z.sign ∧ Rat.mul q.abs (Nat.cast C) = Nat.cast z.natAbs := by
  have above {q : Rat} {m : Nat} (h : Rat.mul q (Nat.cast C) = Nat.cast m) (large : Nat.le 1 m) :
      q.num.sign = (Int.ofNat m).sign ∧ Rat.mul q.abs (Nat.cast C) = Nat.cast m := by
    have := (Rat.mul_pos_iff_of_pos_right (Rat.natCast_pos.mpr positive)).mp
      (h.symm.subst (Rat.natCast_pos.mpr large))
    refine ⟨(Int.sign_eq_one_of_pos ?_).trans (Int.sign_eq_one_of_pos (Int.natCast_pos.mpr large)).symm,
      (onLeft Rat.mul (Rat.abs_of_nonneg (Rat.le_of_lt this))).trans h⟩
    exact Int.not_le.mp fun h => Rat.not_le.mpr this
      (Rat.neg_le_neg_iff.mp (Rat.num_nonneg.mp (Int.neg_nonneg_of_nonpos h)))
  refine z.rec (fun _ => above) fun m h large => ?_
  have := above (m := m.succ) ((Rat.neg_mul ..).trans (congrArg Rat.neg h)) large
  exact ⟨Int.neg_inj.mp ((Int.sign_neg _).symm.trans this.1), (onLeft Rat.mul Rat.abs_neg.symm).trans this.2⟩

theorem sum_eq_one {α : Type} {q : α → Rat} {m : α → Nat} {C : Nat} (positive : 0 < C) (l : List α)
    (each : ∀ a ∈ l, Rat.mul (q a) (Nat.cast C) = Nat.cast (m a)) (all : Nat.beq (tally l m) C = true) :
    (l.map q).sum = 1 := by
  have : Rat.mul (l.map q).sum (Nat.cast C) = Nat.cast (tally l m) := by
    revert each
    exact l.rec (fun _ => Rat.zero_mul _) fun a l ih each => (Rat.add_mul (q a) (l.map q).sum _).trans <|
      (onBoth Rat.add (each a (.head _)) (ih fun a m => each a (.tail _ m))).trans
        (Rat.natCast_add (m a) (tally l m)).symm
  have nonzero := Rat.ne_of_gt (Rat.natCast_pos.mpr positive)
  exact (Rat.mul_div_cancel nonzero).symm.trans <|
    (onLeft Rat.div (this.trans (congrArg _ (beq_iff.mp all)))).trans (Rat.mul_inv_cancel _ nonzero)
