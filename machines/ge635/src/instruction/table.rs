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
    ($($name:ident $mnemonic:literal $code:literal $form:ident $time:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $($name,)*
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
    };
}

instructions! {
    // Loads
    Lda   "LDA"    0o235 Word    BASIC,
    Ldq   "LDQ"    0o236 Word    BASIC,
    Ldaq  "LDAQ"   0o237 Pair    PAIR,
    Ldx   "LDXn"   0o220 Word    BASIC,
    Lxl   "LXLn"   0o720 Word    BASIC,
    Lreg  "LREG"   0o073 Control 4_800,
    Lca   "LCA"    0o335 Word    BASIC,
    Lcq   "LCQ"    0o336 Word    BASIC,
    Lcaq  "LCAQ"   0o337 Pair    PAIR,
    Lcx   "LCXn"   0o320 Word    BASIC,
    Eaa   "EAA"    0o635 Address 1_300,
    Eaq   "EAQ"    0o636 Address 1_300,
    Eax   "EAXn"   0o620 Address 1_300,
    Ldi   "LDI"    0o634 Status  BASIC,
    // Stores
    Sta   "STA"    0o755 Store   STORE,
    Stq   "STQ"    0o756 Store   STORE,
    Staq  "STAQ"   0o757 Alter   3_000,
    Stx   "STXn"   0o740 Alter   STORE,
    Sxl   "SXLn"   0o440 Alter   STORE,
    Sreg  "SREG"   0o753 Control 9_000,
    Stca  "STCA"   0o751 Mask    STORE,
    Stcq  "STCQ"   0o752 Mask    STORE,
    Stba  "STBA"   0o551 Mask    STORE,
    Stbq  "STBQ"   0o552 Mask    STORE,
    Sti   "STI"    0o754 Control 2_900,
    Stt   "STT"    0o454 Control STORE,
    Sbar  "SBAR"   0o550 Control 2_900,
    Stz   "STZ"    0o450 Store   STORE,
    Stc1  "STC1"   0o554 Control 2_900,
    Stc2  "STC2"   0o750 Control 2_900,
    // Shifts
    Ars   "ARS"    0o731 Address BASIC,
    Qrs   "QRS"    0o732 Address BASIC,
    Lrs   "LRS"    0o733 Address BASIC,
    Als   "ALS"    0o735 Address BASIC,
    Qls   "QLS"    0o736 Address BASIC,
    Lls   "LLS"    0o737 Address BASIC,
    Arl   "ARL"    0o771 Address BASIC,
    Qrl   "QRL"    0o772 Address BASIC,
    Lrl   "LRL"    0o773 Address BASIC,
    Alr   "ALR"    0o775 Address BASIC,
    Qlr   "QLR"    0o776 Address BASIC,
    Llr   "LLR"    0o777 Address BASIC,
    // Addition
    Ada   "ADA"    0o075 Word    BASIC,
    Adq   "ADQ"    0o076 Word    BASIC,
    Adaq  "ADAQ"   0o077 Pair    PAIR,
    Adx   "ADXn"   0o060 Word    BASIC,
    Asa   "ASA"    0o055 Alter   ALTER,
    Asq   "ASQ"    0o056 Alter   ALTER,
    Asx   "ASXn"   0o040 Alter   ALTER,
    Adla  "ADLA"   0o035 Word    BASIC,
    Adlq  "ADLQ"   0o036 Word    BASIC,
    Adlaq "ADLAQ"  0o037 Pair    PAIR,
    Adlx  "ADLXn"  0o020 Word    BASIC,
    Awca  "AWCA"   0o071 Word    BASIC,
    Awcq  "AWCQ"   0o072 Word    BASIC,
    Adl   "ADL"    0o033 Word    BASIC,
    Aos   "AOS"    0o054 Alter   ALTER,
    // Subtraction
    Sba   "SBA"    0o175 Word    BASIC,
    Sbq   "SBQ"    0o176 Word    BASIC,
    Sbaq  "SBAQ"   0o177 Pair    PAIR,
    Sbx   "SBXn"   0o160 Word    BASIC,
    Ssa   "SSA"    0o155 Alter   ALTER,
    Ssq   "SSQ"    0o156 Alter   ALTER,
    Ssx   "SSXn"   0o140 Alter   ALTER,
    Sbla  "SBLA"   0o135 Word    BASIC,
    Sblq  "SBLQ"   0o136 Word    BASIC,
    Sblaq "SBLAQ"  0o137 Pair    PAIR,
    Sblx  "SBLXn"  0o120 Word    BASIC,
    Swca  "SWCA"   0o171 Word    BASIC,
    Swcq  "SWCQ"   0o172 Word    BASIC,
    // Multiplication, division and negation
    Mpy   "MPY"    0o402 Word    7_000,
    Mpf   "MPF"    0o401 Word    7_000,
    Div   "DIV"    0o506 Word    14_200,
    Dvf   "DVF"    0o507 Word    14_200,
    Neg   "NEG"    0o531 Unused  1_300,
    Negl  "NEGL"   0o533 Unused  1_300,
    // Boolean operations
    Ana   "ANA"    0o375 Word    BASIC,
    Anq   "ANQ"    0o376 Word    BASIC,
    Anaq  "ANAQ"   0o377 Pair    PAIR,
    Anx   "ANXn"   0o360 Word    BASIC,
    Ansa  "ANSA"   0o355 Alter   ALTER,
    Ansq  "ANSQ"   0o356 Alter   ALTER,
    Ansx  "ANSXn"  0o340 Alter   ALTER,
    Ora   "ORA"    0o275 Word    BASIC,
    Orq   "ORQ"    0o276 Word    BASIC,
    Oraq  "ORAQ"   0o277 Pair    PAIR,
    Orx   "ORXn"   0o260 Word    BASIC,
    Orsa  "ORSA"   0o255 Alter   ALTER,
    Orsq  "ORSQ"   0o256 Alter   ALTER,
    Orsx  "ORSXn"  0o240 Alter   ALTER,
    Era   "ERA"    0o675 Word    BASIC,
    Erq   "ERQ"    0o676 Word    BASIC,
    Eraq  "ERAQ"   0o677 Pair    PAIR,
    Erx   "ERXn"   0o660 Word    BASIC,
    Ersa  "ERSA"   0o655 Alter   ALTER,
    Ersq  "ERSQ"   0o656 Alter   ALTER,
    Ersx  "ERSXn"  0o640 Alter   ALTER,
    // Comparisons
    Cmpa  "CMPA"   0o115 Word    BASIC,
    Cmpq  "CMPQ"   0o116 Word    BASIC,
    Cmpaq "CMPAQ"  0o117 Pair    PAIR,
    Cmpx  "CMPXn"  0o100 Word    BASIC,
    Cwl   "CWL"    0o111 Word    2_200,
    Cmg   "CMG"    0o405 Word    BASIC,
    Szn   "SZN"    0o234 Word    BASIC,
    Cmk   "CMK"    0o211 Word    2_200,
    Cana  "CANA"   0o315 Word    BASIC,
    Canq  "CANQ"   0o316 Word    BASIC,
    Canaq "CANAQ"  0o317 Pair    PAIR,
    Canx  "CANXn"  0o300 Word    BASIC,
    Cnaa  "CNAA"   0o215 Word    BASIC,
    Cnaq  "CNAQ"   0o216 Word    BASIC,
    Cnaaq "CNAAQ"  0o217 Pair    PAIR,
    Cnax  "CNAXn"  0o200 Word    BASIC,
    // Floating point
    Fld   "FLD"    0o431 Word    BASIC,
    Dfld  "DFLD"   0o433 Pair    PAIR,
    Lde   "LDE"    0o411 Word    BASIC,
    Fst   "FST"    0o455 Alter   STORE,
    Dfst  "DFST"   0o457 Alter   3_000,
    Ste   "STE"    0o456 Alter   STORE,
    Fstr  "FSTR"   0o470 Alter   2_900,
    Fad   "FAD"    0o475 Word    2_700,
    Ufa   "UFA"    0o435 Word    2_500,
    Dfad  "DFAD"   0o477 Pair    2_700,
    Dufa  "DUFA"   0o437 Pair    2_500,
    Fsb   "FSB"    0o575 Word    2_700,
    Ufs   "UFS"    0o535 Word    2_500,
    Dfsb  "DFSB"   0o577 Pair    2_700,
    Dufs  "DUFS"   0o537 Pair    2_500,
    Fmp   "FMP"    0o461 Word    5_900,
    Ufm   "UFM"    0o421 Word    5_700,
    Dfmp  "DFMP"   0o463 Pair    11_700,
    Dufm  "DUFM"   0o423 Pair    11_500,
    Fdv   "FDV"    0o565 Word    14_200,
    Fdi   "FDI"    0o525 Word    14_200,
    Dfdv  "DFDV"   0o567 Pair    23_200,
    Dfdi  "DFDI"   0o527 Pair    23_200,
    Fneg  "FNEG"   0o513 Unused  2_300,
    Fno   "FNO"    0o573 Unused  2_300,
    Ade   "ADE"    0o415 Word    BASIC,
    Fcmp  "FCMP"   0o515 Word    2_100,
    Dfcmp "DFCMP"  0o517 Pair    2_100,
    Fcmg  "FCMG"   0o425 Word    2_100,
    Dfcmg "DFCMG"  0o427 Pair    2_100,
    Fszn  "FSZN"   0o430 Word    BASIC,
    // Transfers
    Tra   "TRA"    0o710 Control TRANSFER,
    Tsx   "TSXn"   0o700 Control BASIC,
    Tss   "TSS"    0o715 Control TRANSFER,
    Ret   "RET"    0o630 Control 3_300,
    Tze   "TZE"    0o600 Control TRANSFER,
    Tnz   "TNZ"    0o601 Control TRANSFER,
    Tnc   "TNC"    0o602 Control TRANSFER,
    Trc   "TRC"    0o603 Control TRANSFER,
    Tmi   "TMI"    0o604 Control TRANSFER,
    Tpl   "TPL"    0o605 Control TRANSFER,
    Ttf   "TTF"    0o607 Control TRANSFER,
    Teo   "TEO"    0o614 Control TRANSFER,
    Teu   "TEU"    0o615 Control TRANSFER,
    Tov   "TOV"    0o617 Control TRANSFER,
    // Miscellaneous
    Nop   "NOP"    0o011 Unused  1_100,
    Bcd   "BCD"    0o505 Word    3_400,
    Gtb   "GTB"    0o774 Unused  8_500,
    Xec   "XEC"    0o716 Control TRANSFER,
    Xed   "XED"    0o717 Control TRANSFER,
    Mme   "MME"    0o001 Entry   2_300,
    Drl   "DRL"    0o002 Entry   2_300,
    Rpt   "RPT"    0o520 Repeat  1_300,
    Rpd   "RPD"    0o560 Repeat  1_300,
    Rpl   "RPL"    0o500 Repeat  1_300,
    // Master mode
    Lbar  "LBAR"   0o230 Status  BASIC,
    Ldt   "LDT"    0o637 Status  BASIC,
    Smic  "SMIC"   0o451 Entry   BASIC,
    Rmcm  "RMCM"   0o233 Entry   PAIR,
    Smcm  "SMCM"   0o553 Entry   BASIC,
    Dis   "DIS"    0o616 Entry   TRANSFER,
    Cioc  "CIOC"   0o015 Control BASIC,
}
