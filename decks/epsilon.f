C     HALVES A NUMBER UNTIL ADDING IT TO ONE MAKES NO DIFFERENCE.
      DOUBLE PRECISION D, DSUM
      E = 1.
      N = 0
   10 SUM = 1. + E/2.
      IF (SUM .EQ. 1.) GO TO 20
      E = E/2.
      N = N + 1
      GO TO 10
   20 WRITE (6,50) N, E
      D = 1.D0
      N = 0
   30 DSUM = 1.D0 + D/2.D0
      IF (DSUM .EQ. 1.D0) GO TO 40
      D = D/2.D0
      N = N + 1
      GO TO 30
   40 WRITE (6,60) N, D
      STOP
   50 FORMAT (21H REAL EPSILON   2**(-,I2,3H) =,1PE11.3)
   60 FORMAT (21H DOUBLE EPSILON 2**(-,I2,3H) =,1PD11.3)
      END
