/-! Sums over the induced labelings, without listing them: vertices choose their labels
independently, so a simplex's share is the sum over its own choices, times the others' number. -/

def ways (L : Labeling) : Nat := L.rec 1 fun A _ => Nat.mul (size A)

theorem length_induced (L : Labeling) : (induced L).length = ways L :=
  (List.length_map _).trans <| L.rec rfl fun A L ih => A.rec (Nat.zero_mul _).symm fun _ A more =>
    List.length_append.trans <| (onBoth Nat.add ((List.length_map _).trans ih) more).trans <|
      (Nat.add_comm ..).trans (Nat.succ_mul (size A) (ways L)).symm

def sumOf {α : Type} (l : List α) (term : α → Int) : Int := (l.map term).sum

theorem sum_congr {α : Type} (l : List α) {g h : α → Int} (same : ∀ a, g a = h a) : sumOf l g = sumOf l h :=
  congrArg _ (funext same)

theorem sum_const {α : Type} (l : List α) (c : Int) : sumOf l (fun _ => c) = Int.mul (.ofNat (size l)) c :=
  (congrArg _ List.map_const').trans
    (List.sum_replicate_int.trans (congrArg (fun m => Int.mul (.ofNat m) c) (size_eq l).symm))

theorem mul_sum {α : Type} (l : List α) (g : α → Int) (c : Int) :
    Int.mul c (sumOf l g) = sumOf l fun a => Int.mul c (g a) :=
  l.rec (Int.mul_zero c) fun _ _ ih => (Int.mul_add ..).trans (congrArg _ ih)

theorem sum_add {α : Type} (l : List α) (g h : α → Int) :
    sumOf l (fun a => Int.add (g a) (h a)) = Int.add (sumOf l g) (sumOf l h) :=
  have swap (a b c d : Int) : Int.add (Int.add a b) (Int.add c d) = Int.add (Int.add a c) (Int.add b d) :=
    (Int.add_assoc a b _).trans
      ((congrArg (Int.add a) (Int.add_left_comm b c d)).trans (Int.add_assoc a c _).symm)
  l.rec rfl fun a l ih => (congrArg (Int.add _) ih).trans (swap (g a) (h a) (sumOf l g) (sumOf l h))

theorem sum_choices (A : List Nat) (L : Labeling) (g : List Nat → Int) :
    sumOf (choices (A :: L)) g = sumOf A fun a => sumOf (choices L) fun c => g (a :: c) :=
  A.rec rfl fun _ _ ih => (congrArg List.sum List.map_append).trans <|
    List.sum_append_int.trans (onBoth (fun l => Int.add (List.sum l)) List.map_map ih)

/-- The entries at the places s, where the first entry has the place k. -/
def entriesAt {α : Type} (l : List α) (default : α) (k : Nat) (s : Simplex) : List α :=
  s.map fun v => l.getD (Nat.sub v k) default

theorem independent (L : Labeling) : ∀ (k s) (g : List Nat → Int), s.Pairwise Nat.lt →
    (∀ v ∈ s, Nat.le k v ∧ Nat.lt v (Nat.add k (size L))) →
    Int.mul (.ofNat (ways (entriesAt L [] k s))) (sumOf (choices L) fun c => g (entriesAt c 0 k s))
      = Int.mul (.ofNat (ways L)) (sumOf (choices (entriesAt L [] k s)) g) := by
  have skip {α : Type} {a z : α} {l t k} (h : ∀ v ∈ t, Nat.lt k v) :
    entriesAt (a :: l) z k t = entriesAt l z k.succ t :=
    List.map_congr_left fun v m =>
      congrArg ((a :: l).getD · z) (Nat.succ_pred_eq_of_pos (Nat.sub_pos_of_lt (h v m))).symm
  refine L.rec (fun k s g _ => ?_) fun A L ih k s g sorted within => ?_
  · exact s.rec (fun _ => rfl) fun v _ _ h => absurd (h v (.head _)).2 (Nat.not_lt.mpr (h v (.head _)).1)
  have below (v m) : Nat.lt v (Nat.add k.succ (size L)) := (Nat.succ_add ..).symm.subst (within v m).2
  refine Classical.byCases (p := ∀ v ∈ s, Nat.lt k v) (fun later => ?_) fun early => ?_
  · rewrite [skip later, sum_choices,
      sum_congr A fun _ => sum_congr _ fun _ => congrArg g (skip later), sum_const]
    exact (Int.mul_left_comm ..).trans <|
      (congrArg _ (ih k.succ s g sorted fun v m => ⟨later v m, below v m⟩)).trans
        (Int.mul_assoc (.ofNat _) (.ofNat _) _).symm
  obtain _ | @⟨v, t, least, sorted⟩ := sorted
  · exact absurd (List.forall_mem_nil _) early
  obtain rfl : k = v := Nat.le_antisymm (within v (.head _)).1 <| Nat.not_lt.mp fun h =>
    early (List.forall_mem_cons.mpr ⟨h, fun w m => Nat.lt_trans h (least w m)⟩)
  have take {α : Type} {a z : α} {l} : entriesAt (a :: l) z k (k :: t) = a :: entriesAt l z k.succ t :=
    onBoth (fun i => List.cons ((a :: l).getD i z)) (Nat.sub_self k) (skip least)
  rewrite [take, sum_choices, sum_choices, sum_congr A fun _ => sum_congr _ fun _ => congrArg g take]
  refine (Int.mul_assoc (.ofNat _) (.ofNat _) _).trans
    (.trans (congrArg _ ?_) (Int.mul_assoc (.ofNat _) (.ofNat _) _).symm)
  exact (mul_sum ..).trans <| .trans (sum_congr A fun a =>
    ih k.succ t (fun c => g (a :: c)) sorted fun v m => ⟨least v m, below v (.tail _ m)⟩) (mul_sum ..).symm

def listedShare (L : Labeling) (g : List Nat → Int) (s : Simplex) : Int :=
  sumOf (induced L) fun ℓ => g (s.map ℓ)

/-- Passes on a cell's lists of labels. As part of a pair, they are looked up once for all sums. -/
def setsOf (L : Labeling) (s : Simplex) : Pair ((Labeling → Int) → Int) Unit :=
  spelled (entry L []) s fun sets => ⟨fun next => next sets, ()⟩

def share (L : Labeling) (g : List Nat → Int) (sign : Int) (s : Simplex) : Int :=
  (rising (size L) s 0).rec (times sign (listedShare L g s)) <| (setsOf L s).1 fun sets =>
    (both (Nat.ble 1 (ways sets)) (Nat.beq (Nat.mul (ways sets) (Nat.div (ways L) (ways sets))) (ways L))).rec
      (times sign (listedShare L g s))
      (times sign (times (.ofNat (Nat.div (ways L) (ways sets))) (total (picks sets) g)))

theorem share_eq (L g sign s) : share L g sign s = Int.mul sign (listedShare L g s) := by
  refine .trans (by_truth rfl fun sorted => ?_).symm (times_eq ..)
  unfold setsOf
  rewrite [spelled_eq (entry_eq L [])]
  refine by_truth rfl fun divides => congrArg (times sign) ?_
  have rises := of_rising _ _ sorted
  have := independent L 0 s g rises.1 fun v m => (rises.2 v m).imp_right (Nat.lt_add_left 0)
  rewrite [times_eq, total_eq, ← choices_eq]
  refine (congrArg List.sum
    (List.map_map (f := fun (c : List Nat) v => c.getD v 0) (g := fun ℓ => g (s.map ℓ)))).trans ?_
  refine Int.eq_of_mul_eq_mul_left
    (Int.natCast_ne_zero.mpr (Nat.ne_of_gt (Nat.le_of_ble_eq_true (both_iff.mp divides).1))) (this.trans ?_)
  exact (congrArg (fun m => Int.mul (.ofNat m) _) (beq_iff.mp (both_iff.mp divides).2).symm).trans
    (Int.mul_assoc (.ofNat _) (.ofNat _) _)

def chainSum (L : Labeling) (chain : Chain) (g : List Nat → Int) : Int := total chain (Prod.rec (share L g))

theorem sum_degree (L) (chain : Chain) (g) : ∑ ℓ ∈ induced L, degree chain g ℓ = chainSum L chain g := by
  refine (sum_congr _ (degree_eq chain g)).trans (.trans ?_ (total_eq ..).symm)
  exact chain.rec ((sum_const _ 0).trans (Int.mul_zero _)) fun c chain ih =>
    (sum_add (induced L) (fun ℓ => Int.mul c.1 (g (c.2.map ℓ))) _).trans
      (onBoth Int.add ((share_eq ..).trans (mul_sum ..)).symm ih)

theorem sum_degree_div (L chain g) (c : Rat) :
    ∑ ℓ ∈ induced L, (Int.cast (degree chain g ℓ) : Rat) / c = (Int.cast (chainSum L chain g) : Rat) / c := by
  rewrite [← sum_degree]
  exact (induced L).rec (Rat.zero_mul _).symm fun _ _ ih =>
    (congrArg _ ih).trans ((Rat.add_mul ..).symm.trans (onLeft Rat.div (Rat.intCast_add ..).symm))

theorem sum_degree_cast (L chain g) :
    ∑ ℓ ∈ induced L, (Int.cast (degree chain g ℓ) : Rat) = Int.cast (chainSum L chain g) := by
  rewrite [← sum_degree]
  exact (induced L).rec rfl fun _ _ ih => (congrArg _ ih).trans (Rat.intCast_add ..).symm
