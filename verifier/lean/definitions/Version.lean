/-! This file needs Lean 4.33 or later. An older Lean says so, and reads the word `section` as `#exit`. -/

def leanIsOld : Bool := Lean.version.major == 4 && Nat.blt Lean.version.minor 33
#eval (if leanIsOld then throw (IO.userError
  s!"this file needs Lean 4.33 or later, and this is Lean {Lean.versionString}: nothing is proved")
  else pure () : IO Unit)
@[command_parser high] def stopIfOld : Lean.ParserDescr :=
  .node `Lean.Parser.Command.exit 1024 (.symbol (if leanIsOld then "section" else "#exit"))
section end
