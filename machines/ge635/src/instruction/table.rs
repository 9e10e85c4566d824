//! The one instruction table, which the decoder, the assembler and the disassembler all read.

/// What an instruction does with its address, and so which modifiers it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Reads a word, a character or the address itself.
    Word,
    /// Reads an even word and the odd one after it.
    Pair,
    /// Writes a word or a character.
    Store,
    /// Changes a word or a pair in storage.
    Alter,
    /// The address is a number: a shift count, or the value to load.
    Address,
    /// The address is modified, and then not used.
    Unused,
    /// As `Word`, and cannot be repeated.
    Status,
    /// The address is a place, and the instruction cannot be repeated.
    Control,
    /// As `Unused` or `Address`, and cannot be repeated.
    Entry,
    /// The tag selects the characters or bytes to store.
    Mask,
    /// The address holds a tally and conditions, and the tag a step.
    Repeat,
}

impl Form {
    pub const fn is_modified(self) -> bool {
        !matches!(self, Self::Mask | Self::Repeat)
    }

    /// Whether DU and DL are allowed.
    pub const fn takes_direct_operand(self) -> bool {
        matches!(self, Self::Word | Self::Unused | Self::Status | Self::Entry)
    }

    /// Whether CI and SC are allowed.
    pub const fn takes_character(self) -> bool {
        self.takes_direct_operand() || matches!(self, Self::Store)
    }

    pub const fn can_be_repeated(self) -> bool {
        use Form::*;
        matches!(self, Word | Pair | Store | Alter | Address | Unused)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub operation: Operation,
    /// A final `n` stands for an index register, whose number is added to the code.
    pub mnemonic: &'static str,
    pub code: u16,
    pub form: Form,
    pub nanoseconds: u16,
}

const BASIC: u16 = 1_800;
const PAIR: u16 = 1_900;
const STORE: u16 = 2_500;
const ALTER: u16 = 2_800;
const TRANSFER: u16 = 1_700;

macro_rules! instructions {
    ($($name:ident $mnemonic:literal $code:literal $form:ident $time:tt $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $(#[doc = $meaning] $name,)*
            /// Any code that the table lacks.
            Illegal,
        }

        pub const TABLE: &[Definition] = &[$(Definition {
            operation: Operation::$name,
            mnemonic: $mnemonic,
            code: $code,
            form: Form::$form,
            nanoseconds: $time,
        },)*];

        /// What each row of [`TABLE`] does.
        pub const MEANINGS: &[&str] = &[$($meaning),*];
    };
}

instructions! {
    // Loads
    Lda   "LDA"    0o235 Word    BASIC    "load A",
    Ldq   "LDQ"    0o236 Word    BASIC    "load Q",
    Ldaq  "LDAQ"   0o237 Pair    PAIR     "load the pair AQ",
    Ldx   "LDXn"   0o220 Word    BASIC    "load index register n",
    Lxl   "LXLn"   0o720 Word    BASIC    "load index register n from a lower half",
    Lreg  "LREG"   0o073 Control 4_800    "load all registers from eight words",
    Lca   "LCA"    0o335 Word    BASIC    "load the negative into A",
    Lcq   "LCQ"    0o336 Word    BASIC    "load the negative into Q",
    Lcaq  "LCAQ"   0o337 Pair    PAIR     "load the negative into the pair AQ",
    Lcx   "LCXn"   0o320 Word    BASIC    "load the negative into index register n",
    Eaa   "EAA"    0o635 Address 1_300    "put the effective address in A",
    Eaq   "EAQ"    0o636 Address 1_300    "put the effective address in Q",
    Eax   "EAXn"   0o620 Address 1_300    "put the effective address in index register n",
    Ldi   "LDI"    0o634 Status  BASIC    "load the indicators",
    // Stores
    Sta   "STA"    0o755 Store   STORE    "store A",
    Stq   "STQ"    0o756 Store   STORE    "store Q",
    Staq  "STAQ"   0o757 Alter   3_000    "store the pair AQ",
    Stx   "STXn"   0o740 Alter   STORE    "store index register n",
    Sxl   "SXLn"   0o440 Alter   STORE    "store index register n in a lower half",
    Sreg  "SREG"   0o753 Control 9_000    "store all registers in eight words",
    Stca  "STCA"   0o751 Mask    STORE    "store chosen 6-bit characters of A",
    Stcq  "STCQ"   0o752 Mask    STORE    "store chosen 6-bit characters of Q",
    Stba  "STBA"   0o551 Mask    STORE    "store chosen 9-bit bytes of A",
    Stbq  "STBQ"   0o552 Mask    STORE    "store chosen 9-bit bytes of Q",
    Sti   "STI"    0o754 Control 2_900    "store the indicators",
    Stt   "STT"    0o454 Control STORE    "store the timer",
    Sbar  "SBAR"   0o550 Control 2_900    "store the base address register",
    Stz   "STZ"    0o450 Store   STORE    "store zero",
    Stc1  "STC1"   0o554 Control 2_900    "store the counter plus 1, and the indicators",
    Stc2  "STC2"   0o750 Control 2_900    "store the counter plus 2",
    // Shifts
    Ars   "ARS"    0o731 Address BASIC    "shift A right, keeping the sign",
    Qrs   "QRS"    0o732 Address BASIC    "shift Q right, keeping the sign",
    Lrs   "LRS"    0o733 Address BASIC    "shift AQ right, keeping the sign",
    Als   "ALS"    0o735 Address BASIC    "shift A left",
    Qls   "QLS"    0o736 Address BASIC    "shift Q left",
    Lls   "LLS"    0o737 Address BASIC    "shift AQ left",
    Arl   "ARL"    0o771 Address BASIC    "shift A right, filling with zeros",
    Qrl   "QRL"    0o772 Address BASIC    "shift Q right, filling with zeros",
    Lrl   "LRL"    0o773 Address BASIC    "shift AQ right, filling with zeros",
    Alr   "ALR"    0o775 Address BASIC    "rotate A left",
    Qlr   "QLR"    0o776 Address BASIC    "rotate Q left",
    Llr   "LLR"    0o777 Address BASIC    "rotate AQ left",
    // Addition
    Ada   "ADA"    0o075 Word    BASIC    "add to A",
    Adq   "ADQ"    0o076 Word    BASIC    "add to Q",
    Adaq  "ADAQ"   0o077 Pair    PAIR     "add to the pair AQ",
    Adx   "ADXn"   0o060 Word    BASIC    "add to index register n",
    Asa   "ASA"    0o055 Alter   ALTER    "add A to storage",
    Asq   "ASQ"    0o056 Alter   ALTER    "add Q to storage",
    Asx   "ASXn"   0o040 Alter   ALTER    "add index register n to storage",
    Adla  "ADLA"   0o035 Word    BASIC    "add to A, with no overflow",
    Adlq  "ADLQ"   0o036 Word    BASIC    "add to Q, with no overflow",
    Adlaq "ADLAQ"  0o037 Pair    PAIR     "add to the pair AQ, with no overflow",
    Adlx  "ADLXn"  0o020 Word    BASIC    "add to index register n, with no overflow",
    Awca  "AWCA"   0o071 Word    BASIC    "add to A, with the carry",
    Awcq  "AWCQ"   0o072 Word    BASIC    "add to Q, with the carry",
    Adl   "ADL"    0o033 Word    BASIC    "add one word, with its sign extended, to AQ",
    Aos   "AOS"    0o054 Alter   ALTER    "add one to storage",
    // Subtraction
    Sba   "SBA"    0o175 Word    BASIC    "subtract from A",
    Sbq   "SBQ"    0o176 Word    BASIC    "subtract from Q",
    Sbaq  "SBAQ"   0o177 Pair    PAIR     "subtract from the pair AQ",
    Sbx   "SBXn"   0o160 Word    BASIC    "subtract from index register n",
    Ssa   "SSA"    0o155 Alter   ALTER    "replace storage by A minus storage",
    Ssq   "SSQ"    0o156 Alter   ALTER    "replace storage by Q minus storage",
    Ssx   "SSXn"   0o140 Alter   ALTER    "replace storage by index register n minus storage",
    Sbla  "SBLA"   0o135 Word    BASIC    "subtract from A, with no overflow",
    Sblq  "SBLQ"   0o136 Word    BASIC    "subtract from Q, with no overflow",
    Sblaq "SBLAQ"  0o137 Pair    PAIR     "subtract from the pair AQ, with no overflow",
    Sblx  "SBLXn"  0o120 Word    BASIC    "subtract from index register n, with no overflow",
    Swca  "SWCA"   0o171 Word    BASIC    "subtract from A, with the carry",
    Swcq  "SWCQ"   0o172 Word    BASIC    "subtract from Q, with the carry",
    // Multiplication, division and negation
    Mpy   "MPY"    0o402 Word    7_000    "multiply Q by an integer, into AQ",
    Mpf   "MPF"    0o401 Word    7_000    "multiply A by a fraction, into AQ",
    Div   "DIV"    0o506 Word    14_200   "divide Q by an integer; the remainder goes to A",
    Dvf   "DVF"    0o507 Word    14_200   "divide AQ by a fraction; the quotient goes to A",
    Neg   "NEG"    0o531 Unused  1_300    "negate A",
    Negl  "NEGL"   0o533 Unused  1_300    "negate AQ",
    // Boolean operations
    Ana   "ANA"    0o375 Word    BASIC    "AND to A",
    Anq   "ANQ"    0o376 Word    BASIC    "AND to Q",
    Anaq  "ANAQ"   0o377 Pair    PAIR     "AND to the pair AQ",
    Anx   "ANXn"   0o360 Word    BASIC    "AND to index register n",
    Ansa  "ANSA"   0o355 Alter   ALTER    "AND A to storage",
    Ansq  "ANSQ"   0o356 Alter   ALTER    "AND Q to storage",
    Ansx  "ANSXn"  0o340 Alter   ALTER    "AND index register n to storage",
    Ora   "ORA"    0o275 Word    BASIC    "OR to A",
    Orq   "ORQ"    0o276 Word    BASIC    "OR to Q",
    Oraq  "ORAQ"   0o277 Pair    PAIR     "OR to the pair AQ",
    Orx   "ORXn"   0o260 Word    BASIC    "OR to index register n",
    Orsa  "ORSA"   0o255 Alter   ALTER    "OR A to storage",
    Orsq  "ORSQ"   0o256 Alter   ALTER    "OR Q to storage",
    Orsx  "ORSXn"  0o240 Alter   ALTER    "OR index register n to storage",
    Era   "ERA"    0o675 Word    BASIC    "exclusive OR to A",
    Erq   "ERQ"    0o676 Word    BASIC    "exclusive OR to Q",
    Eraq  "ERAQ"   0o677 Pair    PAIR     "exclusive OR to the pair AQ",
    Erx   "ERXn"   0o660 Word    BASIC    "exclusive OR to index register n",
    Ersa  "ERSA"   0o655 Alter   ALTER    "exclusive OR A to storage",
    Ersq  "ERSQ"   0o656 Alter   ALTER    "exclusive OR Q to storage",
    Ersx  "ERSXn"  0o640 Alter   ALTER    "exclusive OR index register n to storage",
    // Comparisons
    Cmpa  "CMPA"   0o115 Word    BASIC    "compare with A, and set the indicators",
    Cmpq  "CMPQ"   0o116 Word    BASIC    "compare with Q, and set the indicators",
    Cmpaq "CMPAQ"  0o117 Pair    PAIR     "compare with the pair AQ, and set the indicators",
    Cmpx  "CMPXn"  0o100 Word    BASIC    "compare with index register n, and set the indicators",
    Cwl   "CWL"    0o111 Word    2_200    "compare with the limits in A and Q",
    Cmg   "CMG"    0o405 Word    BASIC    "compare magnitudes with A",
    Szn   "SZN"    0o234 Word    BASIC    "set the zero and negative indicators from storage",
    Cmk   "CMK"    0o211 Word    2_200    "compare with A, but for the bits that are on in Q",
    Cana  "CANA"   0o315 Word    BASIC    "AND with A, for the indicators only",
    Canq  "CANQ"   0o316 Word    BASIC    "AND with Q, for the indicators only",
    Canaq "CANAQ"  0o317 Pair    PAIR     "AND with the pair AQ, for the indicators only",
    Canx  "CANXn"  0o300 Word    BASIC    "AND with index register n, for the indicators only",
    Cnaa  "CNAA"   0o215 Word    BASIC    "AND the complement with A, for the indicators only",
    Cnaq  "CNAQ"   0o216 Word    BASIC    "AND the complement with Q, for the indicators only",
    Cnaaq "CNAAQ"  0o217 Pair    PAIR     "AND the complement with the pair AQ, for the indicators only",
    Cnax  "CNAXn"  0o200 Word    BASIC    "AND the complement with index register n, for the indicators only",
    // Floating point
    Fld   "FLD"    0o431 Word    BASIC    "floating load",
    Dfld  "DFLD"   0o433 Pair    PAIR     "double floating load",
    Lde   "LDE"    0o411 Word    BASIC    "load the exponent register",
    Fst   "FST"    0o455 Alter   STORE    "floating store",
    Dfst  "DFST"   0o457 Alter   3_000    "double floating store",
    Ste   "STE"    0o456 Alter   STORE    "store the exponent register",
    Fstr  "FSTR"   0o470 Alter   2_900    "floating store, rounded",
    Fad   "FAD"    0o475 Word    2_700    "floating add",
    Ufa   "UFA"    0o435 Word    2_500    "floating add, unnormalised",
    Dfad  "DFAD"   0o477 Pair    2_700    "double floating add",
    Dufa  "DUFA"   0o437 Pair    2_500    "double floating add, unnormalised",
    Fsb   "FSB"    0o575 Word    2_700    "floating subtract",
    Ufs   "UFS"    0o535 Word    2_500    "floating subtract, unnormalised",
    Dfsb  "DFSB"   0o577 Pair    2_700    "double floating subtract",
    Dufs  "DUFS"   0o537 Pair    2_500    "double floating subtract, unnormalised",
    Fmp   "FMP"    0o461 Word    5_900    "floating multiply",
    Ufm   "UFM"    0o421 Word    5_700    "floating multiply, unnormalised",
    Dfmp  "DFMP"   0o463 Pair    11_700   "double floating multiply",
    Dufm  "DUFM"   0o423 Pair    11_500   "double floating multiply, unnormalised",
    Fdv   "FDV"    0o565 Word    14_200   "floating divide",
    Fdi   "FDI"    0o525 Word    14_200   "floating divide, of storage by the register",
    Dfdv  "DFDV"   0o567 Pair    23_200   "double floating divide",
    Dfdi  "DFDI"   0o527 Pair    23_200   "double floating divide, of storage by the register",
    Fneg  "FNEG"   0o513 Unused  2_300    "floating negate",
    Fno   "FNO"    0o573 Unused  2_300    "floating normalise",
    Ade   "ADE"    0o415 Word    BASIC    "add to the exponent register",
    Fcmp  "FCMP"   0o515 Word    2_100    "floating compare",
    Dfcmp "DFCMP"  0o517 Pair    2_100    "double floating compare",
    Fcmg  "FCMG"   0o425 Word    2_100    "floating compare of magnitudes",
    Dfcmg "DFCMG"  0o427 Pair    2_100    "double floating compare of magnitudes",
    Fszn  "FSZN"   0o430 Word    BASIC    "set the zero and negative indicators from a floating word",
    // Transfers
    Tra   "TRA"    0o710 Control TRANSFER "transfer",
    Tsx   "TSXn"   0o700 Control BASIC    "transfer, with the return address in index register n",
    Tss   "TSS"    0o715 Control TRANSFER "transfer, and enter slave mode",
    Ret   "RET"    0o630 Control 3_300    "return: load the counter and the indicators",
    Tze   "TZE"    0o600 Control TRANSFER "transfer if zero",
    Tnz   "TNZ"    0o601 Control TRANSFER "transfer if not zero",
    Tnc   "TNC"    0o602 Control TRANSFER "transfer if there was no carry",
    Trc   "TRC"    0o603 Control TRANSFER "transfer if there was a carry",
    Tmi   "TMI"    0o604 Control TRANSFER "transfer if negative",
    Tpl   "TPL"    0o605 Control TRANSFER "transfer if not negative",
    Ttf   "TTF"    0o607 Control TRANSFER "transfer if the tally has not run out",
    Teo   "TEO"    0o614 Control TRANSFER "transfer on exponent overflow",
    Teu   "TEU"    0o615 Control TRANSFER "transfer on exponent underflow",
    Tov   "TOV"    0o617 Control TRANSFER "transfer on overflow",
    // Miscellaneous
    Nop   "NOP"    0o011 Unused  1_100    "no operation",
    Bcd   "BCD"    0o505 Word    3_400    "take one step in converting A to decimal digits in Q",
    Gtb   "GTB"    0o774 Unused  8_500    "convert A from Gray code to binary",
    Xec   "XEC"    0o716 Control TRANSFER "execute the instruction at the address",
    Xed   "XED"    0o717 Control TRANSFER "execute the pair of instructions at the address",
    Mme   "MME"    0o001 Entry   2_300    "master mode entry: call GECOS, as in MME GEFINI",
    Drl   "DRL"    0o002 Entry   2_300    "derail: cause the fault of that name",
    Rpt   "RPT"    0o520 Repeat  1_300    "repeat the next instruction",
    Rpd   "RPD"    0o560 Repeat  1_300    "repeat the next two instructions",
    Rpl   "RPL"    0o500 Repeat  1_300    "repeat the next instruction along a linked list",
    // Master mode
    Lbar  "LBAR"   0o230 Status  BASIC    "load the base address register, in master mode",
    Ldt   "LDT"    0o637 Status  BASIC    "load the timer, in master mode",
    Smic  "SMIC"   0o451 Entry   BASIC    "set the memory controller's interrupt cells, in master mode",
    Rmcm  "RMCM"   0o233 Entry   PAIR     "read the memory controller's masks, in master mode",
    Smcm  "SMCM"   0o553 Entry   BASIC    "set the memory controller's masks, in master mode",
    Dis   "DIS"    0o616 Entry   TRANSFER "wait for an interrupt, in master mode",
    Cioc  "CIOC"   0o015 Control BASIC    "connect an I/O channel, in master mode",
}
