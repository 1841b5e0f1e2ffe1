var speed = 2
var fire = [
0, 0, 0, 0,
1, 1, .8, .4,
]
