      INTEGER A, B, C, D, Y
      DATA A, B, C, D / 7, 5, 9, 4 /
      DO 10 I = 1, 10000
   10 Y = (A + B)*(C - D) - (A - C)*(B + D)
      WRITE (6,20) Y
   20 FORMAT (4H Y =,I12)
      STOP
      END
