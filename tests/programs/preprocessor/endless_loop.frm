* With an increment of zero, only #breakdo ends a loop.
#$left = 3;
#do i = 5,0,0
  #message `i' with `$left' left
  #$left = $left - 1;
  #if `$left' == 0
    #breakdo
  #endif
#enddo
.end
