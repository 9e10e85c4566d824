//! The instruction table: the one place that says which code means what.

use super::Format;
use crate::Model::{self, Ibm7040, Ibm7090, Ibm7094};

pub(super) const ALL: &[Model] = &[Ibm7090, Ibm7094, Ibm7040];
pub(super) const LARGE: &[Model] = &[Ibm7090, Ibm7094];
const DOUBLE: &[Model] = &[Ibm7094, Ibm7040];
const ONLY_7094: &[Model] = &[Ibm7094];
const ONLY_7040: &[Model] = &[Ibm7040];

/// Operation, mnemonic, bits, format, models, cycles and name.
pub(super) type Row = (
    Operation,
    &'static str,
    u64,
    Format,
    &'static [Model],
    u8,
    &'static str,
);

macro_rules! instructions {
    ($($operation:ident $mnemonic:literal $bits:literal $format:ident $models:ident
       $cycles:literal $name:literal,)*) => {
        /// What an instruction does, whichever channel or unit it does it to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Operation {
            $(#[doc = $name] $operation,)*
            /// Transfer on channel in operation
            Tco,
            /// Transfer on channel not in operation
            Tcn,
            /// Transfer on redundancy check
            Trc,
            /// Transfer on end of file
            Tef,
            /// Reset and load channel
            Rch,
            /// Load channel
            Lch,
            /// Store channel
            Sch,
            /// Store channel diagnostic, for the 7909
            Sdc,
            /// Reset channel, for the 7909
            Ric,
            /// Reset data channel
            Rdc,
            /// Beginning of tape test
            Btt,
            /// End of tape test
            Ett,
            /// Sense printer
            Spr,
            /// Sense printer test
            Spt,
            /// Sense punch
            Spu,
            /// A code that the model does not have
            Undefined,
        }

        pub(super) const ROWS: &[Row] = &[
            $((Operation::$operation, $mnemonic, $bits, Format::$format, $models, $cycles, $name),)*
        ];
    };
}

// The first four digits are the operation code, with 4000 for the manuals' minus sign. Where the
// time depends on the operands, the cycles are an average.
instructions! {
    // Transfers and control.
    Htr  "HTR"  0o0000_00000000 Halt          LARGE      2 "Halt and transfer",
    Hpr  "HPR"  0o0420_00000000 Ignored       ALL        2 "Halt and proceed",
    Nop  "NOP"  0o0761_00000000 Ignored       LARGE      2 "No operation",
    Xec  "XEC"  0o0522_00000000 Storage       ALL        1 "Execute",
    Str  "STR"  0o5000_00000000 Prefix        ALL        2 "Store location and trap",
    Tra  "TRA"  0o0020_00000000 Storage       ALL        1 "Transfer",
    Ttr  "TTR"  0o0021_00000000 Storage       LARGE      1 "Trap transfer",
    Esnt "ESNT" 0o4021_00000000 Storage       LARGE      2 "Enter storage nullification mode and transfer",
    Tze  "TZE"  0o0100_00000000 Storage       ALL        2 "Transfer on zero",
    Tnz  "TNZ"  0o4100_00000000 Storage       ALL        2 "Transfer on no zero",
    Tpl  "TPL"  0o0120_00000000 Storage       ALL        1 "Transfer on plus",
    Tmi  "TMI"  0o4120_00000000 Storage       ALL        1 "Transfer on minus",
    Tov  "TOV"  0o0140_00000000 Storage       ALL        1 "Transfer on overflow",
    Tno  "TNO"  0o4140_00000000 Storage       LARGE      1 "Transfer on no overflow",
    Tqo  "TQO"  0o0161_00000000 Storage       LARGE      1 "Transfer on MQ overflow",
    Tqp  "TQP"  0o0162_00000000 Storage       LARGE      1 "Transfer on MQ plus",
    Tlq  "TLQ"  0o0040_00000000 Storage       LARGE      2 "Transfer on low MQ",
    Cas  "CAS"  0o0340_00000000 Storage       ALL        3 "Compare accumulator with storage",
    Las  "LAS"  0o4340_00000000 Storage       ALL        3 "Logical compare accumulator with storage",
    Zet  "ZET"  0o0520_00000000 Storage       LARGE      2 "Storage zero test",
    Nzt  "NZT"  0o4520_00000000 Storage       LARGE      2 "Storage not zero test",
    // Loads and stores.
    Cla  "CLA"  0o0500_00000000 Storage       ALL        2 "Clear and add",
    Cal  "CAL"  0o4500_00000000 Storage       ALL        2 "Clear and add logical word",
    Cls  "CLS"  0o0502_00000000 Storage       ALL        2 "Clear and subtract",
    Ldq  "LDQ"  0o0560_00000000 Storage       ALL        2 "Load MQ",
    Dld  "DLD"  0o0443_00000000 Storage       ONLY_7094  2 "Double load",
    Sto  "STO"  0o0601_00000000 Storage       ALL        2 "Store",
    Slw  "SLW"  0o0602_00000000 Storage       ALL        2 "Store logical word",
    Stq  "STQ"  0o4600_00000000 Storage       ALL        2 "Store MQ",
    Stz  "STZ"  0o0600_00000000 Storage       ALL        2 "Store zero",
    Sta  "STA"  0o0621_00000000 Storage       ALL        2 "Store address",
    Std  "STD"  0o0622_00000000 Storage       ALL        2 "Store decrement",
    Stt  "STT"  0o0625_00000000 Storage       LARGE      2 "Store tag",
    Stp  "STP"  0o0630_00000000 Storage       LARGE      2 "Store prefix",
    Stl  "STL"  0o4625_00000000 Storage       ALL        2 "Store instruction location counter",
    Slq  "SLQ"  0o4620_00000000 Storage       LARGE      2 "Store left half MQ",
    Dst  "DST"  0o4603_00000000 Storage       ONLY_7094  3 "Double store",
    Xca  "XCA"  0o0131_00000000 Ignored       LARGE      1 "Exchange AC and MQ",
    Xcl  "XCL"  0o4130_00000000 Ignored       LARGE      1 "Exchange logical AC and MQ",
    // Fixed point and logic.
    Add  "ADD"  0o0400_00000000 Storage       ALL        2 "Add",
    Adm  "ADM"  0o0401_00000000 Storage       LARGE      2 "Add magnitude",
    Sub  "SUB"  0o0402_00000000 Storage       ALL        2 "Subtract",
    Sbm  "SBM"  0o4400_00000000 Storage       LARGE      2 "Subtract magnitude",
    Acl  "ACL"  0o0361_00000000 Storage       ALL        2 "Add and carry logical word",
    Mpy  "MPY"  0o0200_00000000 Storage       ALL       12 "Multiply",
    Mpr  "MPR"  0o4200_00000000 Storage       LARGE     12 "Multiply and round",
    Vlm  "VLM"  0o0204_00000000 Counted       ALL        8 "Variable length multiply",
    Dvh  "DVH"  0o0220_00000000 Storage       LARGE     14 "Divide or halt",
    Dvp  "DVP"  0o0221_00000000 Storage       ALL       14 "Divide or proceed",
    Vdh  "VDH"  0o0224_00000000 Counted       LARGE      8 "Variable length divide or halt",
    Vdp  "VDP"  0o0225_00000000 Counted       ALL        8 "Variable length divide or proceed",
    Ana  "ANA"  0o4320_00000000 Storage       ALL        3 "And to accumulator",
    Ans  "ANS"  0o0320_00000000 Storage       LARGE      4 "And to storage",
    Ora  "ORA"  0o4501_00000000 Storage       ALL        2 "Or to accumulator",
    Ors  "ORS"  0o4602_00000000 Storage       LARGE      2 "Or to storage",
    Era  "ERA"  0o0322_00000000 Storage       LARGE      3 "Exclusive or to accumulator",
    // Floating point.
    Fad  "FAD"  0o0300_00000000 Storage       ALL        6 "Floating add",
    Ufa  "UFA"  0o4300_00000000 Storage       ALL        5 "Unnormalized floating add",
    Fsb  "FSB"  0o0302_00000000 Storage       ALL        6 "Floating subtract",
    Ufs  "UFS"  0o4302_00000000 Storage       ALL        5 "Unnormalized floating subtract",
    Fam  "FAM"  0o0304_00000000 Storage       LARGE      6 "Floating add magnitude",
    Uam  "UAM"  0o4304_00000000 Storage       LARGE      5 "Unnormalized add magnitude",
    Fsm  "FSM"  0o0306_00000000 Storage       LARGE      6 "Floating subtract magnitude",
    Usm  "USM"  0o4306_00000000 Storage       LARGE      5 "Unnormalized subtract magnitude",
    Fmp  "FMP"  0o0260_00000000 Storage       ALL       11 "Floating multiply",
    Ufm  "UFM"  0o4260_00000000 Storage       ALL       11 "Unnormalized floating multiply",
    Fdh  "FDH"  0o0240_00000000 Storage       LARGE     13 "Floating divide or halt",
    Fdp  "FDP"  0o0241_00000000 Storage       ALL       13 "Floating divide or proceed",
    Dfad "DFAD" 0o0301_00000000 Storage       DOUBLE     4 "Double-precision floating add",
    Dufa "DUFA" 0o4301_00000000 Storage       ONLY_7094  4 "Double-precision unnormalized floating add",
    Dfsb "DFSB" 0o0303_00000000 Storage       DOUBLE     4 "Double-precision floating subtract",
    Dufs "DUFS" 0o4303_00000000 Storage       ONLY_7094  4 "Double-precision unnormalized floating subtract",
    Dfam "DFAM" 0o0305_00000000 Storage       ONLY_7094  4 "Double-precision floating add magnitude",
    Duam "DUAM" 0o4305_00000000 Storage       ONLY_7094  4 "Double-precision unnormalized add magnitude",
    Dfsm "DFSM" 0o0307_00000000 Storage       ONLY_7094  4 "Double-precision floating subtract magnitude",
    Dusm "DUSM" 0o4307_00000000 Storage       ONLY_7094  4 "Double-precision unnormalized subtract magnitude",
    Dfmp "DFMP" 0o0261_00000000 Storage       DOUBLE    11 "Double-precision floating multiply",
    Dufm "DUFM" 0o4261_00000000 Storage       ONLY_7094 11 "Double-precision unnormalized floating multiply",
    Dfdh "DFDH" 0o4240_00000000 Storage       ONLY_7094 18 "Double-precision floating divide or halt",
    Dfdp "DFDP" 0o4241_00000000 Storage       DOUBLE    18 "Double-precision floating divide or proceed",
    // Shifts and conversions.
    Als  "ALS"  0o0767_00000000 Shift         ALL        2 "Accumulator left shift",
    Ars  "ARS"  0o0771_00000000 Shift         ALL        2 "Accumulator right shift",
    Lls  "LLS"  0o0763_00000000 Shift         ALL        2 "Long left shift",
    Lrs  "LRS"  0o0765_00000000 Shift         ALL        2 "Long right shift",
    Lgl  "LGL"  0o4763_00000000 Shift         ALL        2 "Logical left shift",
    Lgr  "LGR"  0o4765_00000000 Shift         ALL        2 "Logical right shift",
    Rql  "RQL"  0o4773_00000000 Shift         ALL        2 "Rotate MQ left",
    Cvr  "CVR"  0o0114_00000000 Convert       LARGE      2 "Convert by replacement from the AC",
    Crq  "CRQ"  0o4154_00000000 Convert       LARGE      2 "Convert by replacement from the MQ",
    Caq  "CAQ"  0o4114_00000000 Convert       LARGE      2 "Convert by addition from the MQ",
    // Index registers.
    Tsx  "TSX"  0o0074_00000000 Index         ALL        2 "Transfer and set index",
    Txi  "TXI"  0o1000_00000000 IndexTransfer ALL        2 "Transfer with index incremented",
    Tix  "TIX"  0o2000_00000000 IndexTransfer ALL        2 "Transfer on index",
    Tnx  "TNX"  0o6000_00000000 IndexTransfer ALL        2 "Transfer on no index",
    Txh  "TXH"  0o3000_00000000 IndexTransfer ALL        2 "Transfer on index high",
    Txl  "TXL"  0o7000_00000000 IndexTransfer ALL        2 "Transfer on index low or equal",
    Axt  "AXT"  0o0774_00000000 Index         ALL        1 "Address to index true",
    Axc  "AXC"  0o4774_00000000 Index         LARGE      1 "Address to index complemented",
    Lxa  "LXA"  0o0534_00000000 Index         ALL        2 "Load index from address",
    Lxd  "LXD"  0o4534_00000000 Index         ALL        2 "Load index from decrement",
    Lac  "LAC"  0o0535_00000000 Index         ALL        2 "Load complement of address in index",
    Ldc  "LDC"  0o4535_00000000 Index         ALL        2 "Load complement of decrement in index",
    Sxa  "SXA"  0o0634_00000000 Index         ALL        2 "Store index in address",
    Sxd  "SXD"  0o4634_00000000 Index         ALL        2 "Store index in decrement",
    Sca  "SCA"  0o0636_00000000 Index         ONLY_7094  2 "Store complement of index in address",
    Scd  "SCD"  0o4636_00000000 Index         ONLY_7094  2 "Store complement of index in decrement",
    Pax  "PAX"  0o0734_00000000 IndexOnly     ALL        1 "Place address in index",
    Pdx  "PDX"  0o4734_00000000 IndexOnly     ALL        1 "Place decrement in index",
    Pac  "PAC"  0o0737_00000000 IndexOnly     ALL        1 "Place complement of address in index",
    Pdc  "PDC"  0o4737_00000000 IndexOnly     ALL        1 "Place complement of decrement in index",
    Pxa  "PXA"  0o0754_00000000 IndexOnly     ALL        1 "Place index in address",
    Pxd  "PXD"  0o4754_00000000 IndexOnly     ALL        1 "Place index in decrement",
    Pca  "PCA"  0o0756_00000000 IndexOnly     ONLY_7094  1 "Place complement of index in address",
    Pcd  "PCD"  0o4756_00000000 IndexOnly     ONLY_7094  1 "Place complement of index in decrement",
    // Sense indicators.
    Pai  "PAI"  0o0044_00000000 Ignored       LARGE      1 "Place accumulator in indicators",
    Pia  "PIA"  0o4046_00000000 Ignored       LARGE      1 "Place indicators in accumulator",
    Ldi  "LDI"  0o0441_00000000 Storage       LARGE      2 "Load indicators",
    Sti  "STI"  0o0604_00000000 Storage       LARGE      2 "Store indicators",
    Oai  "OAI"  0o0043_00000000 Ignored       LARGE      1 "Or accumulator to indicators",
    Osi  "OSI"  0o0442_00000000 Storage       LARGE      2 "Or storage to indicators",
    Sil  "SIL"  0o4055_00000000 Mask          LARGE      1 "Set indicators of left half",
    Sir  "SIR"  0o0055_00000000 Mask          LARGE      1 "Set indicators of right half",
    Ria  "RIA"  0o4042_00000000 Ignored       LARGE      1 "Reset indicators from accumulator",
    Ris  "RIS"  0o0445_00000000 Storage       LARGE      2 "Reset indicators from storage",
    Ril  "RIL"  0o4057_00000000 Mask          LARGE      1 "Reset indicators of left half",
    Rir  "RIR"  0o0057_00000000 Mask          LARGE      1 "Reset indicators of right half",
    Iia  "IIA"  0o0041_00000000 Ignored       LARGE      1 "Invert indicators from accumulator",
    Iis  "IIS"  0o0440_00000000 Storage       LARGE      2 "Invert indicators from storage",
    Iil  "IIL"  0o4051_00000000 Mask          LARGE      1 "Invert indicators of left half",
    Iir  "IIR"  0o0051_00000000 Mask          LARGE      1 "Invert indicators of right half",
    Tio  "TIO"  0o0042_00000000 Storage       LARGE      2 "Transfer when indicators on",
    Tif  "TIF"  0o0046_00000000 Storage       LARGE      2 "Transfer when indicators off",
    Ont  "ONT"  0o0446_00000000 Storage       LARGE      4 "On test for indicators",
    Oft  "OFT"  0o0444_00000000 Storage       LARGE      4 "Off test for indicators",
    Lnt  "LNT"  0o4056_00000000 Mask          LARGE      3 "Left half indicators on test",
    Rnt  "RNT"  0o0056_00000000 Mask          LARGE      3 "Right half indicators on test",
    Lft  "LFT"  0o4054_00000000 Mask          LARGE      3 "Left half indicators off test",
    Rft  "RFT"  0o0054_00000000 Mask          LARGE      3 "Right half indicators off test",
    // The sense group, told apart by the effective address.
    Pse  "PSE"  0o0760_00000000 Shift         ALL        2 "Plus sense",
    Mse  "MSE"  0o4760_00000000 Shift         ALL        2 "Minus sense",
    Clm  "CLM"  0o0760_00000000 Sense         LARGE      2 "Clear magnitude",
    Lbt  "LBT"  0o0760_00000001 Sense         ALL        2 "Low-order bit test",
    Chs  "CHS"  0o0760_00000002 Sense         ALL        2 "Change sign",
    Ssp  "SSP"  0o0760_00000003 Sense         ALL        2 "Set sign plus",
    Enk  "ENK"  0o0760_00000004 Sense         ALL        2 "Enter keys",
    Iot  "IOT"  0o0760_00000005 Sense         ALL        2 "Input-output check test",
    Com  "COM"  0o0760_00000006 Sense         ALL        2 "Complement magnitude",
    Etm  "ETM"  0o0760_00000007 Sense         LARGE      2 "Enter trapping mode",
    Rnd  "RND"  0o0760_00000010 Sense         LARGE      2 "Round",
    Frn  "FRN"  0o0760_00000011 Sense         LARGE      2 "Floating round",
    Dct  "DCT"  0o0760_00000012 Sense         ALL        2 "Divide check test",
    Rct  "RCT"  0o0760_00000014 Sense         ALL        2 "Restore channel traps",
    Lmtm "LMTM" 0o0760_00000016 Sense         ONLY_7094  2 "Leave multiple tag mode",
    Slf  "SLF"  0o0760_00000140 Sense         LARGE      2 "Sense lights off",
    Sln  "SLN"  0o0760_00000140 Numbered      LARGE      2 "Sense light on",
    Swt  "SWT"  0o0760_00000160 Numbered      ALL        2 "Sense switch test",
    Pbt  "PBT"  0o4760_00000001 Sense         ALL        2 "P bit test",
    Eftm "EFTM" 0o4760_00000002 Sense         LARGE      2 "Enter floating trap mode",
    Ssm  "SSM"  0o4760_00000003 Sense         LARGE      2 "Set sign minus",
    Lftm "LFTM" 0o4760_00000004 Sense         LARGE      2 "Leave floating trap mode",
    Estm "ESTM" 0o4760_00000005 Sense         LARGE      2 "Enter select trap mode",
    Ectm "ECTM" 0o4760_00000006 Sense         LARGE      2 "Enter copy trap mode",
    Ltm  "LTM"  0o4760_00000007 Sense         LARGE      2 "Leave trapping mode",
    Lsnm "LSNM" 0o4760_00000010 Sense         LARGE      2 "Leave storage nullification mode",
    Emtm "EMTM" 0o4760_00000016 Sense         ONLY_7094  2 "Enter multiple tag mode",
    Slt  "SLT"  0o4760_00000140 Numbered      LARGE      2 "Sense light test",
    // Input and output; the forms for each channel follow in `channels`.
    Rds  "RDS"  0o0762_00000000 Shift         ALL        2 "Read select",
    Wrs  "WRS"  0o0766_00000000 Shift         ALL        2 "Write select",
    Bsr  "BSR"  0o0764_00000000 Shift         ALL        2 "Backspace record",
    Bsf  "BSF"  0o4764_00000000 Shift         LARGE      2 "Backspace file",
    Wef  "WEF"  0o0770_00000000 Shift         ALL        2 "Write end of file",
    Rew  "REW"  0o0772_00000000 Shift         ALL        2 "Rewind",
    Run  "RUN"  0o4772_00000000 Shift         ALL        2 "Rewind and unload",
    Sdn  "SDN"  0o0776_00000000 Shift         LARGE      2 "Set density",
    Enb  "ENB"  0o0564_00000000 Storage       ALL        2 "Enable traps",
    // The 704's, which a 7090 can only trap.
    Cpy  "CPY"  0o0700_00000000 Storage       LARGE      2 "Copy and skip",
    Cad  "CAD"  0o4700_00000000 Storage       LARGE      2 "Copy and add and carry logical word",
    Lda  "LDA"  0o0460_00000000 Storage       LARGE      2 "Locate drum address",
    // The 7040's own.
    Tsl  "TSL"  0o5627_00000000 Storage       ONLY_7040  3 "Transfer and store location",
    Trt  "TRT"  0o5164_00000000 Storage       ONLY_7040  1 "Transfer and restore traps",
    Tmt  "TMT"  0o5704_00000000 Shift         ONLY_7040  1 "Transmit",
    Vma  "VMA"  0o5204_00000000 Counted       ONLY_7040  8 "Variable length multiply and accumulate",
    Ccs  "CCS"  0o5341_00000000 Character     ONLY_7040  3 "Compare character with storage",
    Pcs  "PCS"  0o5505_00000000 Character     ONLY_7040  2 "Place character from storage",
    Sac  "SAC"  0o5623_00000000 Character     ONLY_7040  3 "Store accumulator character",
    Mit  "MIT"  0o5341_06000000 Storage       ONLY_7040  3 "Storage minus test",
    Plt  "PLT"  0o5341_07000000 Storage       ONLY_7040  3 "Storage plus test",
    Msm  "MSM"  0o5623_06000000 Storage       ONLY_7040  3 "Make storage sign minus",
    Msp  "MSP"  0o5623_07000000 Storage       ONLY_7040  3 "Make storage sign plus",
    Ict  "ICT"  0o5760_00000000 Ignored       ONLY_7040  1 "Inhibit channel traps",
    // The direct couple. The 7040's codes for it are not recorded, so these are simrun's.
    Hey  "HEY"  0o0760_00005000 Sense         LARGE      2 "Call the 7040",
    Src  "SRC"  0o5774_00000000 Storage       ONLY_7040  2 "Start the 7090 at an address",
    Hrc  "HRC"  0o5775_00000000 Ignored       ONLY_7040  2 "Halt the 7090",
    Mpt  "MPT"  0o5776_00000000 Ignored       ONLY_7040  2 "Trap the 7090",
    Trr  "TRR"  0o5777_00000000 Storage       ONLY_7040  1 "Transfer if the 7090 is running",
}
