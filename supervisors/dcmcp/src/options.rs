//! The option word (Handbook, "The SO, RO, and TO Option Messages").

use serde::Deserialize;

/// Declares each option once: its bit, its name on the console, its TOML key and its default.
macro_rules! options {
    ($($bit:literal $name:literal $key:ident $default:literal,)*) => {
        #[derive(Clone, Debug, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Options {
            $(pub $key: bool,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        impl Options {
            /// Each option with its bit in the option word and its name.
            pub fn all(&mut self) -> Vec<(u64, &'static str, &mut bool)> {
                vec![$(($bit, $name, &mut self.$key),)*]
            }
        }
    };
}

options! {
    47 "DRA" dra false,
    46 "DRB" drb false,
    45 "BOJ" boj true,
    44 "EOJ" eoj true,
    43 "OPEN" open false,
    42 "TERMNATE" termnate true,
    41 "DATE" date true,
    40 "TIME" time true,
    39 "ONEBREAK" onebreak false,
    38 "AUTOPRNT" autoprnt true,
    37 "CLEARWRS" clearwrs false,
    36 "DISCOND" discond false,
    35 "CMPLFILE" cmplfile true,
    34 "CLOSE" close false,
    33 "ERRORMSG" errormsg false,
    32 "RET" ret false,
    31 "LIBMSG" libmsg true,
    30 "SCHEDMSG" schedmsg false,
    29 "SECMSG" secmsg true,
    28 "DSKTOG" dsktog false,
    27 "RELTOG" reltog false,
    26 "PBDREL" pbdrel false,
}

impl Options {
    /// The name of an option that the handbook spells in more than one way.
    pub fn spelling(name: &str) -> &str {
        match name {
            "TERMINATE" => "TERMNATE",
            "CMLFILE" => "CMPLFILE",
            "DISCONDC" => "DISCOND",
            name => name,
        }
    }

    /// Why an option has nothing to act on, if that is so.
    pub fn inert(name: &str) -> Option<&'static str> {
        match name {
            "ONEBREAK" => Some("BREAK FILES GO TO DISK"),
            "DSKTOG" => Some("NO PROGRAM CAN ADDRESS THE DISK"),
            "CLEARWRS" => Some("NO STATION IS LEFT WRITE READY"),
            _ => None,
        }
    }
}
