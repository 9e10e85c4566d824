//! DCOS, the operating system of the IBM 7090-7040 direct couple.
