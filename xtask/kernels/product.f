C     MULTIPLIES TWO MATRICES UNTIL IT IS STOPPED.
      DIMENSION A(30,30),B(30,30),C(30,30)
      DO 10 I = 1,30
      DO 10 J = 1,30
      A(I,J) = 1./FLOAT(I+J)
   10 B(I,J) = FLOAT(I-J)/3.
   20 DO 40 I = 1,30
      DO 40 J = 1,30
      S = 0.
      DO 30 K = 1,30
   30 S = S + A(I,K)*B(K,J)
   40 C(I,J) = S
      GO TO 20
      END
