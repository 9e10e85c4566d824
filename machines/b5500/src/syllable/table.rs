//! The instruction table, from the handbook's "Processor operator index". The decoder, the
//! assembler and the disassembler all read it.
//!
//! A row gives the ESPOL mnemonic, the octal code, the bits that hold a field, the microseconds
//! that the operator takes apart from its memory accesses, and its name.

use super::Syllable;

/// One row of the instruction table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Definition {
    pub mnemonic: &'static str,
    /// The syllable with a field of zero.
    pub code: u16,
    /// The bits of the syllable that hold a count, a length or a position.
    pub field_mask: u16,
    /// Clock periods of one microsecond, without memory accesses and per-character work.
    pub clocks: u8,
    pub description: &'static str,
}

impl Definition {
    /// The syllable with `field` in its variable bits.
    pub const fn syllable(&self, field: u8) -> Syllable {
        Syllable::new(self.code | ((field as u16) << self.field_shift()) & self.field_mask)
    }

    pub const fn field_of(&self, syllable: Syllable) -> u8 {
        ((syllable.bits() & self.field_mask) >> self.field_shift()) as u8
    }

    const fn field_shift(&self) -> u32 {
        self.field_mask.trailing_zeros() % 16
    }
}

macro_rules! operators {
    ($(#[$doc:meta])* $set:ident {
        $($variant:ident $mnemonic:ident $code:literal $mask:ident $clocks:literal $description:literal)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $set {
            $(#[doc = $description] $variant,)*
        }

        impl $set {
            pub const ALL: &[$set] = &[$($set::$variant),*];

            const DEFINITIONS: &[Definition] = &[$(Definition {
                mnemonic: stringify!($mnemonic),
                code: $code,
                field_mask: $mask,
                clocks: $clocks,
                description: $description,
            }),*];

            pub const fn definition(self) -> &'static Definition {
                &Self::DEFINITIONS[self as usize]
            }

            /// The syllable with `field` as its count, length or position.
            pub const fn with(self, field: u8) -> Syllable {
                self.definition().syllable(field)
            }

            pub fn from_mnemonic(mnemonic: &str) -> Option<$set> {
                Self::ALL.iter().copied().find(|operator| operator.definition().mnemonic == mnemonic)
            }

            /// The operator that `syllable` holds. The first row that fits wins.
            pub const fn decode(syllable: Syllable) -> Option<$set> {
                let mut row = 0;
                while row < Self::ALL.len() {
                    let definition = &Self::DEFINITIONS[row];
                    if syllable.bits() & !definition.field_mask == definition.code {
                        return Some(Self::ALL[row]);
                    }
                    row += 1;
                }
                None
            }
        }

        impl From<$set> for Syllable {
            fn from(operator: $set) -> Syllable {
                operator.with(0)
            }
        }

        impl Syllable {
            $(#[doc = $description] pub const $mnemonic: Syllable = Syllable::new($code);)*
        }
    };
}

const NONE: u16 = 0;
const FOUR: u16 = 0o7400;
const SIX: u16 = 0o7700;

operators! {
    /// The operators of word mode and of control state.
    Operator {
        Add ADD 0o0101 NONE  3 "single precision add"
        Sub SUB 0o0301 NONE  3 "single precision subtract"
        Mul MUL 0o0401 NONE 30 "single precision multiply"
        Div DIV 0o1001 NONE 55 "single precision divide"
        Idv IDV 0o3001 NONE 40 "integer divide"
        Rdv RDV 0o7001 NONE 40 "remainder divide"

        Dla DLA 0o0105 NONE  20 "double precision add"
        Dls DLS 0o0305 NONE  20 "double precision subtract"
        Dlm DLM 0o0405 NONE 130 "double precision multiply"
        Dld DLD 0o1005 NONE 190 "double precision divide"

        Prl PRL 0o0111 NONE 3 "program release"
        Iti ITI 0o0211 NONE 2 "interrogate interrupt"
        Rtr RTR 0o0411 NONE 2 "read timer"
        Com COM 0o1011 NONE 2 "communicate"
        Ior IOR 0o2111 NONE 3 "I/O release"
        Hp2 HP2 0o2211 NONE 2 "halt processor 2"
        Zp1 ZP1 0o2411 NONE 1 "conditional halt"
        Sfi SFI 0o3011 NONE 6 "store for interrupt"
        Sft SFT 0o3411 NONE 6 "store for test"
        Ip1 IP1 0o4111 NONE 6 "initiate processor 1"
        Ip2 IP2 0o4211 NONE 3 "initiate processor 2"
        Iio IIO 0o4411 NONE 3 "initiate I/O"
        Ift IFT 0o5111 NONE 6 "initiate test"

        Lng LNG 0o0115 NONE 1 "logical negate"
        Lor LOR 0o0215 NONE 1 "logical or"
        Lnd LND 0o0415 NONE 1 "logical and"
        Lqv LQV 0o1015 NONE 1 "logical equivalence"
        Mop MOP 0o2015 NONE 1 "reset flag bit"
        Mds MDS 0o4015 NONE 1 "set flag bit"

        Cid CID 0o0121 NONE 3 "conditional integer store destructive"
        Cin CIN 0o0221 NONE 3 "conditional integer store nondestructive"
        Std STD 0o0421 NONE 2 "store destructive"
        Snd SND 0o1021 NONE 2 "store nondestructive"
        Lod LOD 0o2021 NONE 2 "load"
        Isd ISD 0o4121 NONE 3 "integer store destructive"
        Isn ISN 0o4221 NONE 3 "integer store nondestructive"

        Geq GEQ 0o0125 NONE 4 "B greater than or equal to A"
        Gtr GTR 0o0225 NONE 4 "B greater than A"
        Neq NEQ 0o0425 NONE 4 "B not equal to A"
        Xch XCH 0o1025 NONE 1 "exchange"
        Ftc FTC 0o1425 NONE 1 "F field to core field"
        Dup DUP 0o2025 NONE 1 "duplicate"
        Ftf FTF 0o3425 NONE 1 "F field to F field"
        Leq LEQ 0o4125 NONE 4 "B less than or equal to A"
        Lss LSS 0o4225 NONE 4 "B less than A"
        Eql EQL 0o4425 NONE 4 "B equal to A"
        Ctc CTC 0o5425 NONE 1 "core field to core field"
        Ctf CTF 0o7425 NONE 1 "core field to F field"

        Bbc BBC 0o0131 NONE 2 "branch backward conditional"
        Bfc BFC 0o0231 NONE 2 "branch forward conditional"
        Ssn SSN 0o0431 NONE 1 "set sign bit"
        Chs CHS 0o1031 NONE 1 "change sign bit"
        Top TOP 0o2031 NONE 1 "test flag bit"
        Lbc LBC 0o2131 NONE 2 "word branch backward conditional"
        Lfc LFC 0o2231 NONE 2 "word branch forward conditional"
        Tus TUS 0o2431 NONE 2 "interrogate peripheral status"
        Bbw BBW 0o4131 NONE 2 "branch backward"
        Bfw BFW 0o4231 NONE 2 "branch forward"
        Ssp SSP 0o4431 NONE 1 "reset sign bit"
        Lbu LBU 0o6131 NONE 2 "word branch backward"
        Lfu LFU 0o6231 NONE 2 "word branch forward"
        Tio TIO 0o6431 NONE 2 "interrogate I/O channel"
        Fbs FBS 0o7031 NONE 2 "stack search for flag"

        Brt BRT 0o0135 NONE 4 "branch return"
        Rtn RTN 0o0235 NONE 5 "return normal"
        Xit XIT 0o0435 NONE 4 "exit"
        Rts RTS 0o1235 NONE 5 "return special"

        Inx INX 0o0141 NONE 2 "index"
        Coc COC 0o0241 NONE 2 "construct operand call"
        Mks MKS 0o0441 NONE 2 "mark stack"
        Cdc CDC 0o1241 NONE 2 "construct descriptor call"
        Ssf SSF 0o2141 NONE 2 "set or store F or S"
        Lll LLL 0o2541 NONE 2 "link list look-up"
        Cmn CMN 0o4441 NONE 4 "enter character mode in line"

        Iso ISO 0o0045 SIX  8 "variable field isolate"
        Del DEL 0o0051 NONE 1 "delete"
        Cfn CFN 0o0051 FOUR 6 "branch forward on a non-zero field, nondestructive"
        Cbn CBN 0o0151 FOUR 6 "branch backward on a non-zero field, nondestructive"
        Cfd CFD 0o0251 FOUR 6 "branch forward on a non-zero field, destructive"
        Cbd CBD 0o0351 FOUR 6 "branch backward on a non-zero field, destructive"
        Nop NOP 0o0055 NONE 1 "no operation"
        Dia DIA 0o0055 SIX  1 "dial A"
        Xrt XRT 0o0061 NONE 1 "set variant: the next syllable reaches the whole PRT"
        Dib DIB 0o0061 SIX  1 "dial B"
        Trb TRB 0o0065 SIX  2 "transfer bits"
        Fcl FCL 0o0071 SIX  2 "compare field low"
        Fce FCE 0o0075 SIX  2 "compare field equal"
    }
}

operators! {
    /// The operators of character mode.
    CharacterOperator {
        Cmx CMX 0o0100 NONE 4 "exit character mode in line"
        Exc EXC 0o00 SIX  4 "exit character mode"
        Bsd BSD 0o02 SIX  3 "skip bits of the destination"
        Bss BSS 0o03 SIX  3 "skip bits of the source"
        Rda RDA 0o04 SIX  4 "recall destination address"
        Trw TRW 0o05 SIX  2 "transfer words"
        Sed SED 0o06 SIX  3 "set destination address"
        Tda TDA 0o07 SIX  8 "transfer destination address"
        Tbn TBN 0o12 SIX  2 "transfer blanks for non-numerics"
        Sda SDA 0o14 SIX  4 "store destination address"
        Ssa SSA 0o15 SIX  4 "store source address"
        Sfd SFD 0o16 SIX  3 "skip forward destination"
        Srd SRD 0o17 SIX  3 "skip reverse destination"
        Ses SES 0o22 SIX  3 "set source address"
        Teq TEQ 0o24 SIX  2 "test for equal"
        Tne TNE 0o25 SIX  2 "test for not equal"
        Teg TEG 0o26 SIX  2 "test for greater or equal"
        Tgr TGR 0o27 SIX  2 "test for greater"
        Srs SRS 0o30 SIX  3 "skip reverse source"
        Sfs SFS 0o31 SIX  3 "skip forward source"
        Fsx FSX 0o32 SIX  6 "field subtract (auxiliary)"
        Fax FAX 0o33 SIX  6 "field add (auxiliary)"
        Tel TEL 0o34 SIX  2 "test for equal or less"
        Tls TLS 0o35 SIX  2 "test for less"
        Tan TAN 0o36 SIX  2 "test for alphanumeric"
        Bit BIT 0o37 SIX  2 "test bit"
        Inc INC 0o40 SIX  1 "increase tally"
        Stc STC 0o41 SIX  4 "store tally"
        Sec SEC 0o42 SIX  1 "set tally"
        Crf CRF 0o43 SIX  4 "call repeat field"
        Jnc JNC 0o44 SIX  3 "jump out of loop conditional"
        Jfc JFC 0o45 SIX  2 "jump forward conditional"
        Jns JNS 0o46 SIX  3 "jump out of loop"
        Jfw JFW 0o47 SIX  2 "jump forward"
        Rca RCA 0o50 SIX  4 "recall control address"
        Ens ENS 0o51 SIX  3 "end loop"
        Bns BNS 0o52 SIX  4 "begin loop"
        Rsa RSA 0o53 SIX  4 "recall source address"
        Sca SCA 0o54 SIX  4 "store control address"
        Jrc JRC 0o55 SIX  2 "jump reverse conditional"
        Tsa TSA 0o56 SIX  8 "transfer source address"
        Jrv JRV 0o57 SIX  2 "jump reverse"
        Ceq CEQ 0o60 SIX  2 "compare equal"
        Cne CNE 0o61 SIX  2 "compare not equal"
        Ceg CEG 0o62 SIX  2 "compare greater or equal"
        Cgr CGR 0o63 SIX  2 "compare greater"
        Bis BIS 0o64 SIX  2 "set bits"
        Bir BIR 0o65 SIX  2 "reset bits"
        Ocv OCV 0o66 SIX 27 "output convert"
        Icv ICV 0o67 SIX 27 "input convert"
        Cel CEL 0o70 SIX  2 "compare equal or less"
        Cls CLS 0o71 SIX  2 "compare less"
        Fsu FSU 0o72 SIX  6 "field subtract"
        Fad FAD 0o73 SIX  6 "field add"
        Trp TRP 0o74 SIX  2 "transfer program characters"
        Trn TRN 0o75 SIX  2 "transfer numerics"
        Trz TRZ 0o76 SIX  2 "transfer zones"
        Trs TRS 0o77 SIX  2 "transfer source characters"
    }
}
