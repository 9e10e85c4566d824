C     THE PRECISION, AND THE SMALLER ROOT OF X**2 - B*X + 1 = 0.
      READ (5,10) B
   10 FORMAT (F12.0)
      N = 0
      E = 1.0
   15 SUM = 1.0 + E/2.0
      IF (SUM .EQ. 1.0) GO TO 18
      E = E/2.0
      N = N + 1
      GO TO 15
   18 WRITE (6,20) N
   20 FORMAT (9H HALVINGS,I4)
C     THE PRODUCT OF THE ROOTS IS 1, AND THE LARGER NEEDS NO DIFFERENCE.
      X = 2.0/(B + SQRT(B*B - 4.0))
      WRITE (6,30) X
   30 FORMAT (5H ROOT,E16.7)
      STOP
      END
