/-! Written by burntcake, for core Lean 4. Run `lean` on this file. The claim is proved if Lean exits
with status 0 and lists no axiom but propext, Classical.choice and Quot.sound.

Parts 1 to 3 say what is proved: read them. Part 4 is the proof, which Lean's kernel checks.
Numbers such as 4.3 refer to Erel Segal-Halevi, "Fairly Dividing a Cake after Some Parts Were Burnt
in the Oven". -/

set_option autoImplicit false
set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option synthInstance.maxSize 2000
noncomputable section

/-- The sum of `term` over a list. -/
macro "∑ " x:term:max " ∈ " list:term ", " term:term:67 : term =>
  `(List.sum (List.map (fun $x => $term) $list))

/-- An ordinary list. Lean reads a long one much faster in this spelling. -/
macro "list[" entries:term,* "]" : term => do
  entries.getElems.foldrM (fun entry rest => `(List.cons $entry $rest)) (← `(List.nil))
