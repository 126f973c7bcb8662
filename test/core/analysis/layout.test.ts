import { describeFixtures } from '../../support/lint-fixture';

describeFixtures(
  'layout',
  String.raw`
=== code after a return
Task:
   RET
   CBI     PORTB, 5
;  ^ unreachable-code: This and the next 3 instructions
Again:
   DEC     R16
   BRNE    AAgain
   RET
=== code after a jump
Task:
   RJMP    ADone
   SBI     PORTB, 5
;  ^ unreachable-code: This instruction
Done:
   RET
=== a skip reaches past a return, and a label may be an entry
Task:
   SBIC    PINB, 0
   RET
   RET
   NOP
Other:
   RET
=== dead code does not hide the entry after it
Task:
   RET
   INC     R24
;  ^ unreachable-code: This instruction
Other:
   LDI     R16, 1
   RET
;  ^ callee-saved
=== a table of entries
   RJMP    AFirst
   RJMP    ASecond
First:
   RET
Second:
   RET
=== a table of values behind an indirect call
Task:
   LDI     R30, lo8(ATable >> 1)
   LDI     R31, hi8(ATable >> 1)
   ICALL
   RET
Table:
   LDI     R24, 1
   RET
   LDI     R24, 2
   RET
=== the unused end of a macro
.MACRO Leave always
   .IF \always
   RET
   .ENDIF
   SBI     PORTB, 0
   RET
.ENDM
Task:
   Leave   1
=== into a string
Task:
   CALL    APrintNewLine
;  ^ runs-into-data: into data
   .STRING "abc"
;  ^ related: The data
=== a branch that is not taken
Task:
   DEC     R24
   BRNE    ATask
;  ^ runs-into-data
   .BYTE   1, 2
=== a skipped return
Task:
   SBIC    PINB, 0
   RET
;  ^ runs-into-data
   .BYTE   1, 2
=== into erased padding, and off the end
Task:
   NOP
;  ^ runs-into-data: into padding
   .BALIGN 16, -1, 15
Other:
   NOP
;  ^ runs-into-data: FLASH that this program does not fill
=== zeros from alignment run as NOPs
Task:
   NOP
   .BALIGN 8
   RET
=== two branches that cover both cases
Task:
   DEC     R24
   BREQ    ATask
   BRNE    ATask
   .BYTE   1, 2
=== a routine that never returns
Task:
   RCALL   AHalt
   .BYTE   1, 2
Halt:
   RJMP    AHalt
=== a call to data, and a branch to a last label with no code
Task:
   SBIC    PINB, 0
   RCALL   AText
;  ^ runs-into-data: This leads to data
   TST     R24
   BREQ    AEnd
;  ^ runs-into-data: This leads to FLASH
   RET
Text:
   .STRING "abc"
End:
=== code at an odd address
Task:
   RET
   .STRING "Hi"
Next:
   NOP
;  ^ misaligned-code: 0x1005
   RET
=== plain labels, said once
Task:
   DEC     R24
   BRNE    Task
;          ^^^^ vendor-build: Write ATask. The same goes for 2 more places.
   LDI     R24, lo8(Text)
;               ^ related: Also here
   LDI     R25, End - Text
1: DEC     R25
   BRNE    1b
;          ^ related: Also here
   RET
Text:
   .STRING "abc"
End:
=== the first plain label that is not excused
Task:
   BRNE    Task ; mirtos-ignore vendor-build
1: BRNE    1b
;          ^ vendor-build: Use a named label
   RET
=== a table whose first entry is RET, wherever its jump is
Task:
   LDI     R30, lo8(ATable >> 1)
   LDI     R31, hi8(ATable >> 1)
   CPI     R24, 3
   BRSH    ATable
   ADD     R30, R24
   IJMP
Table:
   RET
   RJMP    AOne
   RET
   RJMP    AOne
One:
   RET
=== such a table for another program to jump into
   RET
   RJMP    AOne
One:
   RET
Table:
   RET
   RJMP    AOne
   .WORD   ATable >> 1
=== a jump after a shared return is no table
Task:
   BREQ    ADone
Done:
   RET
   RJMP    ATask
;  ^ unreachable-code
=== variables in the sections that a C program would use
Task:
   RET
   .SECTION .bss
Buffer:
   .SPACE  64
;  ^ system-sram: among MIRTOS’s own variables
   .LCOMM  Count, 1
;  ^ related: Also here
   .DATA
Limit:
   .BYTE   5
;  ^ system-sram: Nothing under MIRTOS copies
=== a section that starts above the system's variables
Task:
   RET
   .SECTION .bss
   .SKIP   0x500
Buffer:
   .SPACE  64
`,
);

describeFixtures(
  'whole files',
  `
=== no .ORG
.INCLUDE "Program.Ptr"
Task:
   RET
;  ^ protected-flash: page 0
=== a library that is not for MIRTOS
   .GLOBAL delay
delay:
   LDI     R16, 10
1: DEC     R16
   BRNE    1b
   RET
   .LCOMM  count, 1
=== a boot loader
.ORG 0x7E00 + (PROCESSOR == 1284) * -0x18000 + (PROCESSOR == 2560) * -0x38000
boot:
   SBIC    0x03, 0
   RJMP    boot
   LDI     R16, 0
   OUT     0x3E, R16
   JMP     0
=== the end of page 0
.ORG 0xFE
   RET
;  ^ protected-flash: 0x00FE
=== several blocks in page 0
.ORG 0x10
   RET
;  ^ protected-flash: 1 more place
.ORG 0x20
   RET
=== a label for SoftVector emits nothing
.INCLUDE "Program.Ptr"
.INCLUDE "Indices.Def"
SoftVector:
.ORG 0x700
Show:
   LDI     R30, I_PushAll
   RCALL   ASoftVector
   LDI     R16, 1
   LDI     R30, I_PopAll
   RJMP    ASoftVector
=== the last free word, and the system area
.IF PROCESSOR == 328
   .ORG 0x3EFE
.ELSEIF PROCESSOR == 1284
   .ORG 0x1ADFE
.ELSE
   .ORG 0x3ABFE
.ENDIF
   RET
   .BYTE   1, 2
;  ^ protected-flash: system area
=== past the end of the chip
.ORG 0x40000
   RET
;  ^ protected-flash: past the end
=== a bare program
   RJMP    Reset
   RETI
   RJMP    Tick
Tick:
   INC     R16
   RETI
Reset:
   SEI
1: SLEEP
   RJMP    1b
=== its stack is still checked
   JMP     Reset
   JMP     Tick
Tick:
   PUSH    R16
   RETI
;  ^ stack-imbalance
Reset:
   RJMP    Reset
=== no .Ptr include
.ORG 0x1000
Task:
   RJMP    ATask
;          ^ vendor-build: Program.Ptr is not included
=== the .Ptr include comes too late
.ORG 0x1000
Task:
   RJMP    ATask
.INCLUDE "Program.Ptr"
;        ^ vendor-build: before the first use
`,
  { raw: true },
);

describeFixtures(
  'stock-flash',
  `
=== the system's strings
.ORG 0x3B50
   RET
;  ^ stock-flash: the system's strings
=== code that grows into them, and code just past them
.ORG 0x3AD0
   NOP
   RET
;  ^ stock-flash: 0x3AD2
.ORG 0x3B5C
   RET
=== the stock sequencer blocks
.ORG 0x300
   RET
;  ^ stock-flash: An upload overwrites
=== a bare program has no stock FLASH
   JMP     Reset
.ORG 0x300
Reset:
   RJMP    Reset
`,
  { raw: true, chips: [328] },
);

describeFixtures(
  'unused-label',
  String.raw`
=== code, data and variables
Task:
   LDS     R24, 0x700
   Middle:
;  ^^^^^^ unused-label: Nothing in this program uses Middle.
   BRNE    ADone
Done:
   RET
   Helper:
;  ^ unused-label
   RET
   Text: .STRING "abc"
;  ^ unused-label
=== entries, exported names, and labels that another chip uses
Start:
Task:
.IF PROCESSOR == 1284
   RCALL   ALarge
.ENDIF
   RET
; Purpose: Another entry.
Other:
   RET
   .GLOBAL Exported
Exported:
   RET
Large:
   RET
=== labels that a macro makes
.MACRO Step
Step\@:
   NOP
.ENDM
Task:
   NOP
   Step
   RET
`,
  { fading: true },
);

describeFixtures(
  'wrong-chip',
  `
=== each family of files
.INCLUDE "addresses2560.def"
;        ^^^^^^^^^^^^^^^^^^^ wrong-chip: is for the ATmega2560, but the program is assembled for the ATmega328P
.INCLUDE "IOM1284P.Def"
;        ^ wrong-chip
.INCLUDE "SystemSRAM328.Def"
.IF PROCESSOR == 2560
.INCLUDE "SystemSRAM2560.Def"
.ENDIF
`,
  { raw: true, chips: [328] },
);
