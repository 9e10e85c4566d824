C     THE PRECISION, AND THE SMALLER ROOT OF X**2 - B*X + 1 = 0.
      READ (5,10) B
   10 FORMAT (F12.0)
      N = 24
      WRITE (6,20) N
   20 FORMAT (9H HALVINGS,I4)
      X = (B - SQRT(B*B - 4.0))/2.0
      WRITE (6,30) X
   30 FORMAT (5H ROOT,E16.7)
      STOP
      END
