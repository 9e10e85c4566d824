//! The words of DCMCP's control cards.

simrun_glossary::table! {
    CARDS, card;
    ControlCard {
        COMPILE "COMPILE"
            => "?COMPILE a/b WITH ALGOL (or FORTRAN) compiles the deck after ?DATA CARD and runs \
                it. Add LIBRARY to keep the program instead, or SYNTAX only to check it.";
        EXECUTE "EXECUTE", RUN "RUN"
            => "?EXECUTE a/b, or ?RUN a/b, runs a program that is on the disk.";
        DATA "DATA", LABEL "LABEL"
            => "?DATA name begins a deck, which a program finds by that name. The first after \
                COMPILE is the source. LABEL does the same in the layout of a label record.";
        END "END" => "?END ends a job's cards.";
        FILE "FILE"
            => "?FILE name = a/b unit gives one of the program's files another name or unit, as in \
                ?FILE LINE = LINE PRINT.";
        PROCESS "PROCESS", IO "IO"
            => "?PROCESS = n and ?IO = n limit the job's processor and I/O time, in minutes.";
        PRIORITY "PRIORITY"
            => "?PRIORITY = n ranks the job: lower runs first, and the default is 5.";
        STACK "STACK" => "?STACK = n gives the program a stack of n words, in place of 512.";
        CORE "CORE"
            => "?CORE = n replaces the compiler's core estimate, by which the job is admitted to \
                the mix.";
        COMMON "COMMON"
            => "?COMMON = n is the first value of the first variable that the program declares.";
        SAVE "SAVE" => "?SAVE = n keeps a library program for n days before it counts as expired.";
        USER "USER" => "?USER = name gives the job a user code, which owns its disk files.";
        UNIT "UNIT" => "?UNIT unit = a/b names an unlabelled tape.";
        REMOVE "REMOVE" => "?REMOVE a/b removes disk files; = stands for any name.";
        CHANGE "CHANGE" => "?CHANGE a/b TO c/d renames a disk file.";
        DUMP "DUMP", UNLOAD "UNLOAD"
            => "?DUMP TO tape a/b writes disk files on a library tape. UNLOAD also removes them \
                from the disk.";
        LOAD "LOAD", ADD "ADD"
            => "?LOAD FROM tape a/b reads files from a library tape. ADD reads only those that the \
                disk lacks.";
        LOCK "LOCK", UNLOCK "UNLOCK", PUBLIC "PUBLIC", FREE "FREE", USE "USE"
            => "These set who may use the files listed after them: LOCK the owner alone, UNLOCK \
                anyone to read, PUBLIC anyone to read and write, FREE anyone to do anything, \
                and USE a/b ON those in a security file.";
        COPY "COPY", SET "SET", RESET "RESET", PACKET "PACKET", PACKEND "PACKEND", WAIT "WAIT"
            => "A card of later releases of the MCP, which is not provided. Leave it out.";
    }
}
