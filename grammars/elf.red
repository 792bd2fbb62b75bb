Red [
    title:    "ELF programs and objects, giving a named row for each section; -r info gives the header"
    standard: "System V ABI, chapter 4"
    binary:   true
    tests:    [
        elf-signature accepts #{7F454C46} rejects #{7F656C66}
        elf-class     accepts #{01} #{02} rejects #{03}
        main          rejects #{7F454C46 020101}
    ]
]

;-- Numbers, in the byte order and class of the file

half: [if (little?) u16le | if (not little?) u16be]
word: [if (little?) u32le | if (not little?) u32be]
wide: [if (class = 32) word | if (class = 64) [if (little?) u64le | if (not little?) u64be]]

; A number of 64 bits may be too large for an integer. Dividing keeps the test itself from overflowing.
in-file?: func [start count size] [
    all [integer? start  integer? count  start <= file-size  count <= ((file-size - start) / size)]
]

;-- Names for numbers

file-types: #[0 "NONE" 1 "REL" 2 "EXEC" 3 "DYN" 4 "CORE"]

machines: #[
    0 "none" 2 "SPARC" 3 "i386" 4 "m68k" 8 "MIPS" 15 "PA-RISC" 20 "PowerPC" 21 "PowerPC64" 22 "S/390" 40 "ARM"
    42 "SuperH" 43 "SPARCv9" 50 "IA-64" 62 "x86-64" 83 "AVR" 94 "Xtensa" 105 "MSP430" 183 "AArch64" 190 "CUDA"
    224 "AMDGPU" 243 "RISC-V" 247 "BPF" 258 "LoongArch"
]

section-types: #[
    0 "NULL" 1 "PROGBITS" 2 "SYMTAB" 3 "STRTAB" 4 "RELA" 5 "HASH" 6 "DYNAMIC" 7 "NOTE" 8 "NOBITS" 9 "REL" 10 "SHLIB"
    11 "DYNSYM" 14 "INIT_ARRAY" 15 "FINI_ARRAY" 16 "PREINIT_ARRAY" 17 "GROUP" 18 "SYMTAB_SHNDX" 19 "RELR"
    6FFFFFF5h "GNU_ATTRIBUTES" 6FFFFFF6h "GNU_HASH" 6FFFFFF7h "GNU_LIBLIST"
    6FFFFFFDh "VERDEF" 6FFFFFFEh "VERNEED" 6FFFFFFFh "VERSYM"
]

; From 70000000h on, each machine has types of its own.
section-types-by-machine: #[
    40  #[70000001h "ARM_EXIDX" 70000003h "ARM_ATTRIBUTES"]
    62  #[70000001h "X86_64_UNWIND"]
    243 #[70000003h "RISCV_ATTRIBUTES"]
]

name-in: func [names number] [any [all [names  select names number]  number]]

;-- The header

elf-signature: [#{7F} "ELF"]
elf-class:     [#{01} (class: 32) | #{02} (class: 64)]
byte-order:    [#{01} (little?: true) | #{02} (little?: false)]
elf-version:   [#{01}]

header: [
    file: (file-size: length? file)
    ahead elf-signature 4 skip ahead elf-class skip ahead byte-order skip ahead elf-version 10 skip
    set file-type half set machine half word
    set entry wide set segments-offset wide set table-offset wide word half
    set segment-size half set segment-count half
    set entry-size half set count half set names-index half
]

segment-table-within-file: [if (any [segment-count = 0  in-file? segments-offset segment-count max 1 segment-size])]

;-- The table of sections

section-entry: [set name-offset word set type word wide wide set offset wide set size wide set link word]

no-sections: [if (all [table-offset = 0  count = 0]) (names-index: 0)]

whole-section-entries:    [if (entry-size >= either class = 32 [40] [64])]
names-among-the-sections: [if (names-index < max 1 count)]

; A count or an index that is too large for the header stands in the first entry.
section-table-within-file: [
    if (all [table-offset <> 0  in-file? table-offset 1 entry-size])
    :file table-offset skip section-entry
    (if count = 0 [count: size]  if names-index = FFFFh [names-index: link])
    if (in-file? table-offset count entry-size)
]

section-table: [
    ahead no-sections
    | whole-section-entries ahead section-table-within-file names-among-the-sections :file table-offset skip
]

;-- Sections

; NULL (0) and NOBITS (8) take no room in the file.
section-within-file: [section-entry if (any [type = 0  type = 8  in-file? offset size 1])]

string-table-within-file: [section-entry if (all [type = 3  in-file? offset size 1])]

find-names: [
    if (names-index = 0)
    | (before: names-index * entry-size) before skip ahead string-table-within-file
      (names: skip file offset  names-size: size)
]

name-within-string-table: [
    if (names-index = 0) (name: none)
    | :names within [names-size skip] [name-offset skip copy text to #{00}] (name: to string! text)
]

section: [
    ahead section-within-file ahead name-within-string-table entry-size skip
    collect [
        keep-as name   (name)
        keep-as type   (name-in either type < 70000000h [section-types] [select section-types-by-machine machine] type)
        keep-as offset (offset)
        keep-as size   (size)
    ]
]

elf: [header segment-table-within-file section-table]

main: [collect [elf table: find-names :table count section to end]]

info: [
    collect [
        elf to end
        collect [
            keep-as class   (class)
            keep-as endian  (either little? ["little"] ["big"])
            keep-as type    (name-in file-types file-type)
            keep-as machine (name-in machines machine)
            keep-as entry   (entry)
        ]
    ]
]
