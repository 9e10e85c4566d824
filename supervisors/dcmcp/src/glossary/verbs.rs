//! The operator's keyboard messages. In the meanings, n is a mix index and s a schedule index.

simrun_glossary::table! {
    VERBS, verb;
    Verb {
        MX "MX" => "MX lists the jobs in the mix, each with its priority and mix index.";
        DS "DS" => "n DS, or DS a/b, discontinues a job.";
        ST "ST" => "n ST suspends a job, until n OK.";
        OK "OK" => "n OK resumes a suspended job, or has it try again for what it lacks.";
        WY "WY" => "n WY tells why a job waits, and what can be typed.";
        PR "PR" => "PR n = p gives a job the priority p; lower runs first.";
        TI "TI" => "n TI shows a job's processor time.";
        TL "TL" => "n TL shows a job's time limits.";
        CT "CT", XT "XT"
            => "n CT p, i sets a job's processor and I/O limits in minutes, and n XT p, i extends \
                them; * is no limit.";
        CU "CU" => "CU, or n CU, shows the core that jobs use and their overlay traffic.";
        OT "OT", IN "IN"
            => "n OT c shows cell c (in octal) of a job's PRT, and n IN c = v sets it; the first \
                variable is 25.";
        AX "AX" => "n AX text answers a program's READ from the console.";
        CC "CC" => "CC statements, or ? statements, enters control cards, up to END.";
        TS "TS" => "TS lists the schedule.";
        PS "PS" => "s PS = p changes the priority of a scheduled job.";
        XS "XS" => "s XS, or XS a/b, starts a scheduled job whatever its core estimate.";
        ES "ES" => "s ES, or ES a/b, drops a job from the schedule.";
        SF "SF", TF "TF" => "SF 1.5 sets the core factor, and TF shows it.";
        IL "IL" => "n IL unit gives a waiting job the labelled file on that unit.";
        UL "UL" => "n UL unit gives a waiting job that unit's tape, and any label is read as data.";
        OF "OF" => "n OF says that the missing file is optional, and it reads as empty.";
        FR "FR" => "n FR says that the reel just read was the file's last.";
        OU "OU"
            => "n OU LP, MT or DK sends a waiting printer file to the printer, a backup tape or \
                the disk.";
        FM "FM" => "n FM unit says that the special forms are mounted.";
        RM "RM" => "n RM removes the old file that has the new one's name.";
        OL "OL" => "OL unit shows a unit; OL MT, CD, CP, CR, LP or MTX shows those of a kind.";
        PG "PG" => "PG unit purges a tape's label, which makes it scratch.";
        RW "RW" => "RW unit rewinds a tape and locks it.";
        SV "SV" => "SV unit takes a unit out of use.";
        RY "RY" => "RY unit readies a unit, or drops the reader's unopened deck.";
        CL "CL" => "CL unit discontinues the job that has the unit.";
        RS "RS" => "RS unit looks for a break file on a tape, where only COBOL puts one.";
        PD "PD" => "PD, or PD a/b, lists disk files; = stands for any name.";
        EX "EX" => "EX, or EX a/b, lists the disk files that have expired.";
        CI "CI", XI "XI"
            => "CI a/b and XI a/b would change the intrinsics, but those are built in.";
        LD "LD" => "LD DK, or LD MT, copies the deck CONTROL/DECK to disk or tape.";
        CD "CD" => "CD lists the decks on disk.";
        RD "RD" => "RD #1, #2 removes decks from the disk, and RD = removes all.";
        RN "RN" => "RN 2 uses that many pseudo readers, from 0 to 4, for the decks on disk.";
        ED "ED" => "ED CDA drops the deck of a pseudo reader that is not in use.";
        PB "PB" => "PB 12, or PB unit, prints a backup file or tape.";
        QT "QT" => "QT LPA skips the rest of the backup file that is being printed.";
        LN "LN" => "LN prints the log and empties it.";
        DT "DT" => "DT month/day/year sets the date.";
        TR "TR" => "TR hhmm sets the time.";
        WD "WD", WT "WT", WM "WM" => "WD shows the date, WT the time and WM the MCP's version.";
        SO "SO", RO "RO", TO "TO"
            => "SO option sets an option, RO option resets it, and TO lists them all.";
        BK "BK" => "BK cuts short the answer that is being typed.";
        EI "EI" => "EI tests the console, which answers EIO.";
        SS "SS"
            => "SS 1/0: text sends a message to a station, or to SPO or ALL; n SS: text to a job's \
                stations.";
        BS "BS", US "US", SC "SC"
            => "BS 1/0 makes a station an alternate console, US 1/0 undoes that, and SC lists the \
                consoles.";
        WP "WP", WA "WA", WU "WU"
            => "WP lists which programs have which stations, n WA a job's stations, and WU who is \
                logged in.";
        QV "QV" => "QV = seconds sets how long a station's unread input is kept.";
        RR "RR" => "RR 1/0 stops a station from talking to the MCP until it logs in again.";
        LR "LR" => "LR runs LOGOUTR/DISK, a program that you supply to print the remote log.";
        LI "LI", LO "LO" => "At a station, ?LI: user logs in and ?LO logs out.";
        SM "SM", HM "HM"
            => "At a station, ?SM asks for the console messages of its jobs, and ?HM holds them \
                back.";
        HR "HR" => "At a station, ?n HR leaves the job.";
    }
}
