//! What the operator can type.

simrun_glossary::table! {
    VERBS, verb;
    Verb {
        LSTAL "LSTAL" => "LSTAL lists the jobs, each with its urgency and state.";
        URGC "URGC" => "URGC snumb n gives a job the urgency n, from 0 (held) to 63.";
        KILL "KILL", TERM "TERM" => "KILL snumb, or TERM snumb, ends a job.";
        MOUNT "MOUNT" => "MOUNT reel MT1 mounts a reel, or SCRATCH, on a handler that wants one.";
        READY "READY"
            => "READY unit says that the form is in PR1, or gives a special interrupt from CR1, \
                PRA or PUA.";
        DEDCAT "DEDCAT", UNDED "UNDED"
            => "DEDCAT MT1 reserves a handler for cards that name it, and UNDED MT1 frees it.";
        RLSE "RLSE", ASGN "ASGN"
            => "RLSE MT1 takes a handler out of service, and ASGN MT1 puts it back.";
        YES "YES", NO "NO" => "The answers to *RLBK: go back to the checkpoint, or abort.";
    }
}
