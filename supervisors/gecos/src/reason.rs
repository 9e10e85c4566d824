//! Why an activity is aborted or a job deleted (appendix B).

use simrun_supervisor::{Diagnostic, Severity};

/// A reason code and the manual's words for it. Some messages have no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub &'static str, pub &'static str);

impl Reason {
    pub fn because(self, explanation: impl Into<String>) -> Failure {
        Failure {
            code: self.0.to_owned(),
            text: self.1.to_owned(),
            diagnostic: Box::new(Diagnostic::new(Severity::Error, explanation)),
            card_number: None,
        }
    }
}

/// A reason, with a plain explanation for the user.
#[derive(Clone, Debug)]
pub struct Failure {
    pub code: String,
    pub text: String,
    pub diagnostic: Box<Diagnostic>,
    /// The place among the job's control cards of the one at fault.
    pub card_number: Option<usize>,
}

impl Failure {
    pub fn message(&self) -> String {
        format!("{} {}", self.code, self.text).trim().to_owned()
    }
}

pub mod delete {
    use super::Reason;

    pub const BY_OPERATOR: Reason = Reason("X1", "BY OPERATOR REQUEST");
    pub const NO_ACTIVITY: Reason = Reason("J0", "NO ACTIVITY");
    pub const DUPLICATE: Reason = Reason("", "DUPL. SNUMB");
    pub const NEED_SNUMB: Reason = Reason("", "NEED $ SNUMB");
    pub const NEED_IDENT: Reason = Reason("J0", "NEED $ IDENT");
    pub const IMPROPER_DECK: Reason = Reason("AD", "IMPROPER DECK SETUP");
    pub const NOT_PROVIDED: Reason = Reason("", "NOT PROVIDED");
    pub const NO_DEVICE: Reason = Reason("A4", "NO DEVICE");
    pub const FILE_SIZE: Reason = Reason("A4", "FILE SIZE");
    pub const NO_SUCH_NAME: Reason = Reason("J6", "NO SUCH NAME");
    pub const NO_FILE_CODE: Reason = Reason("J6", "NO FILE CODE");
    pub const NO_FILE_NAME: Reason = Reason("J6", "NO FILE NAME");
    pub const NTAPE_EXCESS: Reason = Reason("A2", "NTAPE EXCESS");
    pub const IMPOSSIBLE: Reason = Reason("A2", "ALLOCATION IMPOSSIBLE-TAPE");
    pub const CORE_DROUTH: Reason = Reason("AM", "CORE DROUTH");
    pub const PERMANENT_FILE: Reason = Reason("", "PFILE ERR");
    pub const NO_PROGRAM_NAME: Reason = Reason("J1", "NO PROGRAM NAME");
    pub const NO_DATA_CODE: Reason = Reason("J2", "NO FILE CODE");
    pub const INCODE: Reason = Reason("J3", "INCODE REQUEST IMPROPER");
    pub const NO_SYSOUT_CODE: Reason = Reason("J4", "NO FILE CODE");
    pub const OPTION: Reason = Reason("J5", "INVALID OPTION");
    pub const FILE_CARD: Reason = Reason("J6", "INVALID FILE CARD");
    pub const TOO_MANY_FILES: Reason = Reason("J7", "TOO MANY FILES");
    pub const NTAPE_CARD: Reason = Reason("J8", "INVALID NTAPE CARD");
    pub const READ_ERROR: Reason = Reason("J9", "INPUT READ ERROR");
    pub const TOO_LARGE: Reason = Reason("JA", "INPUT STORAGE EXCEEDED");
    pub const CHECKSUM: Reason = Reason("JB", "CHECKSUM ERROR");
    pub const ZERO_STORAGE: Reason = Reason("JK", "ZERO STORAGE REQUEST");
    pub const NO_DATANET: Reason = Reason("JL", "DATANET-30 NOT CONFIGURED");
    pub const PERMANENT_DATA: Reason = Reason("JM", "INVALID DATA ON PERMANENT FILE");
    pub const NESTING: Reason = Reason("JN", "SELECT NESTED TOO DEEP");
    pub const NO_LIBRARY: Reason = Reason("M8", "NO PRODUCTION LIBRARY");
}

pub mod abort {
    use super::Reason;

    pub const SYSOUT_LIMIT: Reason = Reason("0>", "SYSOUT LIMITS EXCEEDED");
    pub const SYSOUT_CALL: Reason = Reason("01", "SYOT BUFFER END > LIMITS");
    pub const SYSOUT_ALLOCATION: Reason = Reason("01", "SYSOUT ALLOCATION ERROR");
    pub const MEDIA_CODE: Reason = Reason("01", "IMPROPER MEDIA CODE");
    pub const IDS: Reason = Reason("D2", "IDS NOT PROVIDED");
    pub const PRODUCT_FORMAT: Reason = Reason("EF", "IMPROPER FORMAT FOR PRODUCT");
    pub const IRRECOVERABLE: Reason = Reason("EP", "IRRECOVERABLE I/O ERROR");
    pub const MEMORY: Reason = Reason("F0", "MEMORY ADDRESS FAULT");
    pub const FAULT_TAG: Reason = Reason("F1", "FAULT TAG ENCOUNTERED");
    pub const COMMAND: Reason = Reason("F2", "COMMAND FAULT");
    pub const DERAIL: Reason = Reason("F3", "DERAIL FAULT");
    pub const LOCKUP: Reason = Reason("F4", "LOCKUP FAULT");
    pub const OPERATION: Reason = Reason("F7", "ZERO OPERATION CODE");
    pub const NOT_COMPLETE: Reason = Reason("F8", "OP-NOT-COMPLETE FAULT");
    pub const OVERFLOW: Reason = Reason("F9", "OVERFLOW/UNDERFLOW FAULT");
    pub const DIVIDE_CHECK: Reason = Reason("I0", "DIVIDE CHECK FAULT");
    pub const MME_ADDRESS: Reason = Reason("I1", "IMPROPER MME ADDRESS");
    pub const IMPROPER_CALL: Reason = Reason("I1", "IMPROPER GECOS CALL");
    pub const IN_COURTESY_CALL: Reason = Reason("I2", "GEROAD IN COURTESY CALL");
    pub const NO_FILE: Reason = Reason("I3", "FILE CODE NOT DEFINED");
    pub const NO_FILE_POINTER: Reason = Reason("I5", "NO GEINOS FILE POINTER");
    pub const NOT_IN_COURTESY_CALL: Reason = Reason("I6", "GEENDC WHILE NOT IN C.C.");
    pub const FILE_LIMIT: Reason = Reason("I7", "ACCESS OUT OF FILE LIMIT");
    pub const WRITE_PERMIT: Reason = Reason("I7", "PERM WRITE W/O PERMIT");
    pub const READ_PERMIT: Reason = Reason("I7", "PERM READ W/O PERMIT");
    pub const TIME: Reason = Reason("I8", "PROCESS TIME EXHAUSTED");
    pub const DEVICE_COMMAND: Reason = Reason("K1", "INVALID I/O FOR DEVICE");
    pub const STATUS_POINTER: Reason = Reason("K2", "INVALID STATUS RET. PTR.");
    pub const FILE_POINTER: Reason = Reason("K3", "INVALID FILE POINTER");
    pub const DCW: Reason = Reason("K4", "IOC LIMITS ERROR");
    pub const SEEK_DCW: Reason = Reason("K4", "INVALID SEEK DCW");
    pub const COURTESY_ADDRESS: Reason = Reason("K5", "INVALID COURTESY ADDRESS");
    pub const FILE_COMMAND: Reason = Reason("K6", "INVALID I/O COMMAND-FILE");
    pub const TWO_TRANSFERS: Reason = Reason("K7", "TWO TDCWS IN SUCCESSION");
    pub const MISSING_ROUTINE: Reason = Reason("L1", "MISSING SUBROUTINE REQUIRED");
    pub const NO_GO: Reason = Reason("L2", "NOGO OPTION EXERCISED");
    pub const OVERLAP: Reason = Reason("L2", "PROGRAM AND LOADER OVERLAP");
    pub const LOADING: Reason = Reason("L3", "FATAL ERROR DURING LOADING");
    pub const MORE_PARAMETER: Reason = Reason("M0", "INVALID GEMORE PARAMETER");
    pub const MORE_NO_CODE: Reason = Reason("M0", "GEMORE - ZERO FILECODE");
    pub const MORE_DUPLICATE: Reason = Reason("M0", "GEMORE - DUPL. FILECODE");
    pub const MORE_NO_ROOM: Reason = Reason("M0", "GEMORE - NO ROOM IN PAT");
    pub const CALL_DEVICE: Reason = Reason("M1", "WRONG CALL/SAVE DEVICE");
    pub const CALL_NAME: Reason = Reason("M2", "CALL NAME NOT IN CATALOG");
    pub const CALL_MEMORY: Reason = Reason("M4", "I/O LIMIT CALL/SAVE/RSTR");
    pub const CALL_FILE: Reason = Reason("M5", "NO PAT FOR GECALL FILE");
    pub const CALL_CHECKSUM: Reason = Reason("M6", "CALL/RSTR CHECKSUM ERROR");
    pub const MORE_DEVICE: Reason = Reason("M7", "GEMORE - NOT MASS STORE");
    pub const RELEASE: Reason = Reason("MA", "IMPROPER GERELS CALL");
    pub const SWITCH_FILE: Reason = Reason("N2", "FILE CODE NOT DEFINED");
    pub const ROLLBACK: Reason = Reason("N3", "ROLLBACK NOT POSSIBLE");
    pub const SAVE_COUNT: Reason = Reason("N4", "NO GESAVE WORD COUNT");
    pub const SAVE_DEVICE: Reason = Reason("N5", "WRONG CALL/SAVE DEVICE");
    pub const SAVE_SPACE: Reason = Reason("N8", "NO SPACE IN GESAVE FILE");
    pub const MACRO_DEPTH: Reason = Reason("P0", "MACRO LEVELS EXCEEDED");
    pub const FORTRAN_ERROR: Reason = Reason("Q6", "FORTRAN EXECUTION ERROR");
    pub const REMOTE_OPERATION: Reason = Reason("R5", "GEROUT - INVALID OP CODE");
    pub const NO_REMOTE: Reason = Reason("RC", "DATANET-30 NOT CONFIGURED");
    pub const DIRECTIVE: Reason = Reason("U1", "CONTROL DECK ERROR");
    pub const COMPARISON: Reason = Reason("U2", "COMPARISON ERROR");
    pub const TERM: Reason = Reason("X1", "OPERATOR REQUESTED TERM");
    pub const KILL: Reason = Reason("X2", "OPERATOR REQUESTED KILL");
}
