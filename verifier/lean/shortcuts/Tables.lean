/-! The rule for tables. A table gives a number h to each pattern of labels on a cell. If h is 0 mod m, or
at least 0, on the patterns that are not banned, and S - Σ h is c for every choice of the slots, then S is
c mod m, or at least c. To see that a sum is constant, split each term into one block for each set of its
slots. The blocks of one set must cancel. Alike cells give alike terms, which the kernel works out once. -/

theorem total_congr {α : Type} {l : List α} {g h : α → Int} (same : ∀ a ∈ l, g a = h a) :
    ∑ a ∈ l, g a = ∑ a ∈ l, h a := congrArg _ (List.map_congr_left same)

theorem total_mul {α : Type} (l : List α) (g : α → Int) (c : Int) : ∑ a ∈ l, c * g a = c * ∑ a ∈ l, g a :=
  l.rec (Int.mul_zero c).symm fun _ _ ih => (congrArg _ ih).trans (Int.mul_add ..).symm

theorem total_flatMap {α β : Type} (l : List α) (m : α → List β) (g : β → Int) :
    ∑ b ∈ l.flatMap m, g b = ∑ a ∈ l, ∑ b ∈ m a, g b :=
  l.rec rfl fun _ _ ih => by rewrite [List.flatMap_cons, List.map_append, List.sum_append, ih]; rfl

theorem total_closed {α : Type} {P : Int → Prop} (zero : P 0) (sum : ∀ {x y}, P x → P y → P (x + y))
    {l : List α} {g : α → Int} : (∀ a ∈ l, P (g a)) → P (∑ a ∈ l, g a) :=
  l.rec (fun _ => zero) fun a _ ih h => sum (h a (.head _)) (ih fun b m => h b (.tail _ m))

theorem total_perm {α : Type} {l m : List α} (perm : l.Perm m) (g : α → Int) : ∑ a ∈ l, g a = ∑ a ∈ m, g a :=
  perm.rec rfl (fun _ _ _ _ => congrArg _) (fun _ _ _ => Int.add_left_comm ..) fun _ _ => Eq.trans

theorem total_by_keys {α : Type} {m : Int} (key : α → Nat) (g : α → Int) (l : List α)
    (each : ∀ a ∈ l, m ∣ ∑ b ∈ l.filter (fun b => Nat.beq (key b) (key a)), g b) : m ∣ ∑ a ∈ l, g a := by
  induction l using (measure List.length).wf.induction with | _ l ih
  by_cases none : l = []
  · exact none ▸ Int.dvd_zero m
  obtain ⟨a, member⟩ := List.exists_mem_of_ne_nil l none
  rewrite [← total_perm (l.filter_append_perm fun b => Nat.beq (key b) (key a)), List.map_append,
    List.sum_append]
  refine Int.dvd_add (each a member) (ih _ (List.length_filter_lt_length_iff_exists.mpr
    ⟨a, member, by simp⟩) fun b m => ?_)
  obtain ⟨member, other⟩ := List.mem_filter.mp m
  rewrite [filter_wider fun c same => by rewrite [beq_iff.mp same]; exact other]
  exact each b member

/-- Passes on a numeral in place of the term z. -/
def forcedInt {β : Type} (z : Int) (next : Int → β) : β :=
  z.rec (forced · fun k => next (.ofNat k)) (forced · fun k => next (.negSucc k))

theorem forcedInt_eq {β : Type} (z) (next : Int → β) : forcedInt z next = next z :=
  z.rec (forced_eq · fun k => next (.ofNat k)) (forced_eq · fun k => next (.negSucc k))

/-- The kernel remembers a value if it has to branch on it. -/
def once (b : Bool) : Bool := b.rec false true

theorem once_eq (b) : once b = b := b.rec rfl rfl

def isMultiple (m : Nat) (z : Int) : Bool :=
  z.rec (fun k => Nat.beq (Nat.mod k m) 0) fun k => Nat.beq (Nat.mod k.succ m) 0

theorem of_isMultiple {m z} (h : isMultiple m z = true) : (m : Int) ∣ z :=
  Int.ofNat_dvd_left.mpr (Nat.dvd_of_mod_eq_zero (by cases z <;> exact beq_iff.mp h))

def everyChoice (lists : List (List Nat)) : (List Nat → Bool) → Bool :=
  lists.rec (fun ok => ok []) fun A _ rest ok => every A fun x => rest fun c => ok (x :: c)

theorem of_everyChoice {A : Nat → List Nat} {g : Nat → Nat} (l : List Nat) :
    ∀ ok, everyChoice (l.map A) ok = true → (∀ v ∈ l, g v ∈ A v) → ok (l.map g) = true :=
  l.rec (fun _ h _ => h) fun v _ ih ok h m =>
    ih (fun c => ok (g v :: c)) (every_iff.mp h _ (m v (.head _))) fun w h => m w (.tail _ h)

/-- The sets of some slots, each with a mark for every slot that says whether it is in. -/
def splits (slots : List Nat) : List (Pair (List Bool) (List Nat)) :=
  slots.rec [⟨[], []⟩] fun s _ rest => mapOnto rest (Pair.rec fun marks some => ⟨false :: marks, some⟩)
    (listOf rest (Pair.rec fun marks some => ⟨true :: marks, some.cons s⟩))

def fixFirst (F : List Nat → Int) (x : Nat) (c : List Nat) : Int := F (x :: c)

/-- The difference of F from the choice 0 in each marked slot, while the others choose 0. -/
def blockOf (marks : List Bool) : (List Nat → Int) → List Nat → Int :=
  marks.rec (fun F _ => F []) fun mark _ rest F c => mark.rec (rest (fixFirst F 0) c) <|
    c.rec 0 fun x c _ => add (rest (fixFirst F x) c)
      ((rest (fixFirst F 0) c).rec negated fun k => .ofNat k.succ)

theorem blockOf_marked (marks F x c) :
    blockOf (true :: marks) F (x :: c) = blockOf marks (fixFirst F x) c - blockOf marks (fixFirst F 0) c :=
  (add_eq ..).trans <| congrArg (Int.add _) <|
    show ((blockOf marks (fixFirst F 0) c).rec negated fun k => .ofNat k.succ : Int) = _ from
    (blockOf marks (fixFirst F 0) c).rec negated_eq fun _ => rfl

theorem splits_cons (s slots) : splits (s :: slots) = (splits slots).map (fun p => ⟨false :: p.1, p.2⟩) ++
    (splits slots).map fun p => ⟨true :: p.1, s :: p.2⟩ := (mapOnto_eq ..).trans (congrArg _ (listOf_eq ..))

theorem total_blocks (σ : Nat → Nat) (slots : List Nat) :
    ∀ F, ∑ p ∈ splits slots, blockOf p.1 F (p.2.map σ) = F (slots.map σ) := by
  refine slots.rec (fun _ => Int.add_zero _) fun s slots ih F => ?_
  refine .trans ?_ (ih (fixFirst F (σ s)))
  rewrite [splits_cons, List.map_append, List.sum_append]
  refine (splits slots).rec rfl fun p l ih => ?_
  simp only [List.map_cons, List.sum_cons, blockOf_marked, ← ih]
  show blockOf p.1 (fixFirst F 0) _ + _ + _ = _
  omega

theorem block_vanishes (σ : Nat → Nat) (slots : List Nat) :
    ∀ p ∈ splits slots, 0 ∈ p.2.map σ → ∀ F, blockOf p.1 F (p.2.map σ) = 0 := by
  refine slots.rec (List.forall_mem_singleton.mpr nofun) fun s slots ih => ?_
  rewrite [splits_cons, List.forall_mem_append, List.forall_mem_map, List.forall_mem_map]
  refine ⟨fun p m zero _ => ih p m zero _, fun p m zero F => (blockOf_marked ..).trans ?_⟩
  rcases List.mem_cons.mp zero with here | later
  · exact here ▸ Int.sub_self _
  · rewrite [ih p m later, ih p m later]; rfl

/-- A weight as a function of the slots' choices. Each vertex has the place of its slot, and its labels. -/
def byChoices (weight : List Nat → Int) (shape : List (Pair Nat (List Nat))) (c : List Nat) : Int :=
  spelled (fun column next => column.rec fun i labels => entry c 0 i fun x => entry labels 0 x next) shape
    fun pattern => forcedInt (weight pattern) id

def insertOnce (s : Nat) (l : List Nat) : List Nat :=
  l.rec [s] fun a t rest => (Nat.ble s a).rec (a :: rest) ((Nat.beq s a).rec (s :: a :: t) (a :: t))

theorem mem_insertOnce {s x} (l : List Nat) : x ∈ s :: l → x ∈ insertOnce s l := by
  refine l.rec id fun a t ih m => ?_
  show x ∈ ((Nat.ble s a).rec (a :: insertOnce s t) ((Nat.beq s a).rec _ _) : List Nat)
  cases Nat.ble s a
  · exact List.mem_cons.mpr ((List.mem_cons.mp ((List.Perm.swap ..).subset m)).imp_right ih)
  cases same : Nat.beq s a
  · exact m
  · exact (List.mem_cons.mp m).elim (fun h => List.mem_cons.mpr (.inl (h.trans (beq_iff.mp same)))) id

def slotsIn (columns : List (Pair Nat (List Nat))) : List Nat :=
  columns.rec [] fun column _ rest => column.rec fun s _ => insertOnce s rest

theorem mem_slotsIn {c} {columns : List (Pair Nat (List Nat))} (m : c ∈ columns) : c.1 ∈ slotsIn columns :=
  m.rec (fun _ => mem_insertOnce _ (.head _)) fun _ _ _ ih => mem_insertOnce _ (.tail _ ih)

/-- Some slots, and a function of their choices. -/
abbrev Block := Pair (List Nat) (List Nat → Int)

def scaledBy (factor : Int) (G : List Nat → Int) (c : List Nat) : Int := times factor (G c)

def withColumn {β : Type} (S : Slots) (slots : List Nat) (v : Nat) (next : Pair Nat (List Nat) → β) : β :=
  (columnOf S v).rec fun s labels => forced (placeOf slots s) fun i => next ⟨i, labels⟩

theorem withColumn_eq {β : Type} (S slots v) (next : _ → β) :
    withColumn S slots v next = next ⟨placeOf slots (columnOf S v).1, (columnOf S v).2⟩ :=
  forced_eq _ fun i => next ⟨i, _⟩

def blocksOn (S : Slots) (factor : Int) (weight : List Nat → Int) (cell : Simplex) : List Block :=
  forcedInt factor fun factor => numerals (slotsIn (listOf cell (columnOf S))) fun slots =>
    spelled (withColumn S slots) cell fun shape => listOf (splits slots) (Pair.rec fun marks some =>
      ⟨some, scaledBy factor (blockOf marks (byChoices weight shape))⟩)

theorem blocksOn_spec {S ℓ σ cell} (chooses : Chooses S ℓ σ) (factor weight) :
    (every cell (isPlaced S) = true →
      ∑ b ∈ blocksOn S factor weight cell, b.2 (b.1.map σ) = factor * weight (cell.map ℓ)) ∧
    ∀ b ∈ blocksOn S factor weight cell, 0 ∈ b.1.map σ → b.2 (b.1.map σ) = 0 := by
  rewrite [blocksOn, forcedInt_eq, numerals_eq, spelled_eq (withColumn_eq S _), listOf_eq, listOf_eq]
  refine ⟨fun placed => ?_, List.forall_mem_map.mpr fun p m zero => ?_⟩
  · rewrite [List.map_map]
    refine (total_congr fun _ _ => times_eq ..).trans ((total_mul ..).trans (congrArg _ ?_))
    rewrite [total_blocks, byChoices, spelled_eq fun _ _ => (entry_eq ..).trans (entry_eq ..), forcedInt_eq,
      List.map_map]
    refine congrArg weight (List.map_congr_left fun v m =>
      .trans ?_ (chooses.2 v (every_iff.mp placed v m)).1)
    exact congrArg (List.getD _ · 0)
      ((nth_eq ..).trans (placeOf_spec (mem_slotsIn (List.mem_map_of_mem m)) σ))
  · exact (times_eq ..).trans ((congrArg _ (block_vanishes σ _ p m zero _)).trans (Int.mul_zero _))

def laterChoices (width : Nat) : List Nat := (Nat.sub width 1).rec [] fun k => List.cons k.succ

theorem mem_laterChoices {width k : Nat} (positive : k ≠ 0) (h : k < width) : k ∈ laterChoices width := by
  have (n : Nat) : k ≤ n → k ∈ laterChoices n.succ := n.rec (absurd · (mt Nat.le_zero.mp positive))
    fun _ ih h => List.mem_cons.mpr ((Nat.le_succ_iff.mp h).symm.imp_right ih)
  exact this _ (Nat.le_sub_one_of_lt h)

def cancel (m : Nat) (widths : List Nat) (terms : List (List Nat → Int)) : Bool :=
  everyChoice (listOf widths laterChoices) fun c => isMultiple m (total terms (· c))

/-- Passes on the second part of each pair. -/
def seconds {α β γ δ : Type} (l : List α) (g : α → Pair β γ) : (List γ → δ) → δ :=
  spelled (fun a next => (g a).rec fun _ => next) l

theorem seconds_eq {α β γ δ : Type} (l) (g : α → Pair β γ) (next : _ → δ) :
    seconds l g next = next (l.map fun a => (g a).2) := spelled_eq (by exact fun _ _ => rfl) ..

/-- The blocks are all of one set of slots, and add up to 0. -/
def blocksCancel (S : Slots) (m : Nat) (blocks : List Block) : Bool :=
  blocks.rec true fun first _ _ => first.rec fun slots _ =>
    both (every blocks (Pair.rec fun some _ => alike Nat.beq slots some)) <|
      numerals (listOf slots fun s => size (waysAt S s)) fun widths =>
        seconds blocks id fun terms => once (cancel m widths terms)

theorem of_blocksCancel {S ℓ σ m} (chooses : Chooses S ℓ σ) {blocks : List Block}
    (vanish : ∀ b ∈ blocks, 0 ∈ b.1.map σ → b.2 (b.1.map σ) = 0) (h : blocksCancel S m blocks = true) :
    (m : Int) ∣ ∑ b ∈ blocks, b.2 (b.1.map σ) := by
  obtain _ | ⟨first, others⟩ := blocks
  · exact Int.dvd_zero _
  obtain ⟨same, h⟩ := both_iff.mp h
  have same (b : Block) (member) : first.1 = b.1 := (alike_iff beq_iff _ _).mp (every_iff.mp same b member)
  by_cases zero : 0 ∈ first.1.map σ
  · exact total_closed (Int.dvd_zero _) Int.dvd_add fun b member =>
      vanish b member (same b member ▸ zero) ▸ Int.dvd_zero _
  rewrite [numerals_eq, seconds_eq, once_eq, cancel, listOf_eq, listOf_eq,
    List.map_map] at h
  have := of_isMultiple <| of_everyChoice (g := σ) _ _ h fun s member =>
    mem_laterChoices (fun h => zero (List.mem_map.mpr ⟨s, member, h⟩)) (chooses.1 s)
  rewrite [total_eq, List.map_map] at this
  exact (total_congr fun b member => congrArg (fun l => b.2 (List.map σ l)) (same b member)) ▸ this

def blockKey : Block → Nat := Pair.rec fun slots _ => hashOf id slots

def blocksOf (S : Slots) (counts : List (Int × Count)) : List Block :=
  gather counts <| Prod.rec fun factor => Count.rec fun cells weight =>
    gather cells (Prod.rec fun sign => blocksOn S (times factor sign) weight)

/-- The second condition: the counts add up to 0, mod m, for every choice of the slots. -/
def vanishes (S : Slots) (m : Nat) (counts : List (Int × Count)) : Bool :=
  both (every counts fun C => every C.2.cells (Prod.rec fun _ cell => every cell (isPlaced S))) <|
    every (blocksOf S counts) fun b => forced (blockKey b) fun key =>
      once (blocksCancel S m (having blockKey (blocksOf S counts) key))

theorem of_vanishes {S ℓ σ m counts} (chooses : Chooses S ℓ σ) (h : vanishes S m counts = true) :
    (m : Int) ∣ countsAt counts ℓ := by
  obtain ⟨placed, h⟩ := both_iff.mp h
  have all : blocksOf S counts = counts.flatMap fun C => C.2.cells.flatMap fun c =>
      blocksOn S (times C.1 c.1) C.2.weight c.2 := by simp only [← gather_eq]; rfl
  have sum : ∑ b ∈ blocksOf S counts, b.2 (b.1.map σ) = countsAt counts ℓ := by
    simp only [all, total_flatMap]
    refine total_congr fun C hC => (total_congr fun c hc => ?_).trans (total_mul ..)
    rewrite [(blocksOn_spec chooses ..).1 (every_iff.mp (every_iff.mp placed C hC) c hc), times_eq]
    exact Int.mul_assoc ..
  refine sum ▸ total_by_keys blockKey _ _ fun b member => of_blocksCancel chooses (fun b member => ?_) ?_
  · obtain ⟨_, _, member⟩ := List.mem_flatMap.mp (all ▸ (List.mem_filter.mp member).1)
    obtain ⟨_, _, member⟩ := List.mem_flatMap.mp member
    exact (blocksOn_spec chooses ..).2 b member
  · simpa only [forced_eq, once_eq, having_eq] using every_iff.mp h b member

def firstVertex : Int × Simplex → Nat := Prod.rec fun _ s => s.rec 0 fun v _ _ => v

def isBanned (b : Ban) (pattern : List Nat) : Bool := b.limit ≤ scaledBy b.factor b.count.weight pattern

/-- Each face of a cell that has a ban, as its test of the cell's labels. In a pair, that is spelled out. -/
def bannedIn (bans : List Ban) (cell : Simplex) : List (Pair Unit (List Nat → Bool)) :=
  gather bans fun b => gather cell fun v =>
    listOf (keep (having firstVertex b.count.cells v) fun c => every c.2 (has cell)) fun c =>
      numerals (listOf c.2 (placeOf cell)) fun places =>
        ⟨(), fun pattern => spelled (entry pattern 0) places fun part => once (isBanned b part)⟩

def isHarmless (m : Nat) (z : Int) : Bool :=
  m.rec (z.rec (fun _ => true) fun _ => false) fun _ _ => isMultiple m z

def tableFits (m : Nat) (h : List Nat → Int) (labels : List (List Nat)) (banned : List (List Nat → Bool)) :=
  everyChoice labels fun pattern => either (isHarmless m (h pattern)) (anyOf banned (· pattern))

/-- The first condition: wherever a table may be met, it is harmless. -/
def fitsOn (S : Slots) (bans : List Ban) (m : Nat) (h : List Nat → Int) (cell : Simplex) : Bool :=
  both (every cell (isPlaced S)) <|
    seconds cell (columnOf S) fun labels => seconds (bannedIn bans cell) id fun banned =>
      once (tableFits m h labels banned)

theorem of_fitsOn {S ℓ σ bans m h cell} (chooses : Chooses S ℓ σ)
    (avoids : ∀ b ∈ bans, ∀ c ∈ b.count.cells, isBanned b (c.2.map ℓ) = false)
    (fits : fitsOn S bans m h cell = true) : Harmless m (h (cell.map ℓ)) := by
  obtain ⟨placed, fits⟩ := both_iff.mp fits
  rewrite [seconds_eq, seconds_eq, once_eq] at fits
  refine (either_iff.mp (of_everyChoice cell _ fits fun v m =>
    (chooses.2 v (every_iff.mp placed v m)).2)).elim (fun ok => ?_) fun banned => ?_
  · obtain _ | m := m
    · exact (h _).rec (motive := fun z => isHarmless 0 z = true → 0 ≤ z) (fun k _ => Int.natCast_nonneg k)
        nofun ok
    · exact of_isMultiple ok
  obtain ⟨b, member, test⟩ := anyOf_iff.mp banned
  simp only [bannedIn, gather_eq, List.mem_flatMap, listOf_eq, List.mem_map, keep_eq, List.mem_filter,
    mem_having, every_iff, has_iff, numerals_eq] at member
  obtain ⟨_, ⟨ban, listed, v, _, c, ⟨⟨hc, _⟩, inside⟩, rfl⟩, rfl⟩ := member
  simp only [id, spelled_eq (entry_eq _ _), once_eq, List.map_map, Function.comp_def] at test
  rewrite [List.map_congr_left fun v m => (nth_eq ..).trans (placeOf_spec (inside v m) ℓ),
    avoids ban listed c hc] at test
  nomatch test

def isPositive (S : Slots) (b : Ban) : Bool :=
  every b.count.cells <| Prod.rec fun sign cell =>
    both (sameInt sign (.ofNat 1)) (fitsOn S [] 0 (scaledBy b.factor b.count.weight) cell)

theorem of_isPositive {S ℓ σ b} (chooses : Chooses S ℓ σ) (h : isPositive S b = true) :
    0 ≤ b.factor * countAt b.count ℓ ∧ (Keeps b ℓ → ∀ c ∈ b.count.cells, isBanned b (c.2.map ℓ) = false) := by
  have each (c) (m : c ∈ b.count.cells) := (both_iff.mp (every_iff.mp h c m)).imp sameInt_iff.mp
    (of_fitsOn chooses (List.forall_mem_nil _))
  have sum : b.factor * countAt b.count ℓ
      = ∑ c ∈ b.count.cells, scaledBy b.factor b.count.weight (c.2.map ℓ) :=
    (total_mul ..).symm.trans <| total_congr fun c m => by
      rewrite [(each c m).1, scaledBy, times_eq]; exact congrArg _ (Int.one_mul _)
  rewrite [Keeps, sum]
  refine ⟨total_closed (Int.le_refl 0) Int.add_nonneg fun c m => (each c m).2, fun low c m => ?_⟩
  rewrite [total_perm (List.perm_cons_erase m)] at low
  exact decide_eq_false <| Int.not_le.mpr <| Int.lt_of_le_of_lt (Int.le_add_of_nonneg_right <|
    total_closed (Int.le_refl 0) Int.add_nonneg fun c m => (each c (List.mem_of_mem_erase m)).2) low

/-- A table: its cells, and its number for each pattern. -/
abbrev Table := List Simplex × (List Nat → Int)

def unsigned (cells : List Simplex) : Chain := listOf cells (Prod.mk (.ofNat 1))

def lessTables (sum : List (Int × Count)) (c : Int) (tables : List Table) : List (Int × Count) :=
  (c, ⟨[(-1, [])], fun _ => 1⟩) :: mapOnto tables (Prod.rec fun cells h => (-1, ⟨unsigned cells, h⟩)) sum

def tablesProve (S : Slots) (bans : List Ban) (sum : List (Int × Count)) (c : Int) (m : Nat)
    (tables : List Table) : Bool :=
  both (both (every bans (isPositive S))
      (every tables (Prod.rec fun cells h => every cells (fitsOn S bans m h))))
    (vanishes S m (lessTables sum c tables))

theorem tables_sound {S bans sum c m tables ℓ} (proved : tablesProve S bans sum c m tables = true)
    (meets : Meets S.H ℓ) : (∀ b ∈ bans, 0 ≤ b.factor * countAt b.count ℓ) ∧
      ((∀ b ∈ bans, Keeps b ℓ) → Harmless m (countsAt sum ℓ - c)) := by
  obtain ⟨σ, chooses⟩ := exists_choice meets
  obtain ⟨⟨positive, fit⟩, h⟩ := (both_iff.mp proved).imp_left both_iff.mp
  have positive (b m) := of_isPositive chooses (every_iff.mp positive b m)
  refine ⟨fun b m => (positive b m).1, fun keeps => ?_⟩
  have avoids (b m) := (positive b m).2 (keeps b m)
  have zero : Harmless m 0 := by unfold Harmless; split <;> simp
  have closed {x y} : Harmless m x → Harmless m y → Harmless m (x + y) := by
    unfold Harmless; split; exact Int.add_nonneg; exact Int.dvd_add
  have whole {x} : (m : Int) ∣ x → Harmless m x := by unfold Harmless; split <;> simp_all
  have each : Harmless m (∑ t ∈ tables, countAt ⟨unsigned t.1, t.2⟩ ℓ) :=
    total_closed zero closed fun t ht => total_closed zero closed <| by
      rewrite [unsigned, listOf_eq, List.forall_mem_map]
      exact fun cell hc => (Int.one_mul _).symm.subst
        (of_fitsOn chooses avoids (every_iff.mp (every_iff.mp fit t ht) cell hc))
  refine Eq.subst ?_ (closed (whole (of_vanishes chooses h)) each)
  simp only [countsAt, lessTables, mapOnto_eq, List.map_cons, List.sum_cons, List.map_append, List.sum_append,
    List.map_map, Function.comp_def, total_mul]
  show c * -1 + _ + _ = _
  omega

def rankOf (labels : List (List Nat)) : List Nat → Nat :=
  labels.rec (fun _ => 0) fun A _ rest p =>
    p.rec 0 fun x t _ => Nat.add (placeOf A x) (Nat.mul (size A) (rest t))

/-- A table as one number, with a digit of so many bits for each pattern of these labels. -/
def packed (labels : List (List Nat)) (bits least number : Nat) (pattern : List Nat) : Int :=
  minus (Nat.mod (Nat.shiftRight number (Nat.mul bits (rankOf labels pattern))) (Nat.pow 2 bits)) least
