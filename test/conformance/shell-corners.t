=== a stray keyword before a separator is dropped
=> setenv s 'if true; then echo a; done; echo x'; run s; echo $?
syntax error
syntax error
1
=> setenv s 'if true; then echo a; fi; fi; echo x'; run s; echo $?
syntax error
a
x
0
=> setenv s 'if true; then for a in 1; do echo a; fi; echo x'; run s; echo $?
syntax error
syntax error
1

=== a misplaced keyword before a blank ends the command
=> echo a; then echo b
syntax error
=> if true; echo a; fi
syntax error
=> setenv s 'echo a; done'; run s; echo $?
syntax error
1
=> if true; then echo a; else echo b; else echo c; fi
syntax error
=> if true then echo a; fi
syntax error

=== a block that a script leaves open
$ printf 'echo x\nif true; then echo a\n' >one; printf 'false\nfor a in 1; do\n' >two; for f in one two; do mkimage -T script -C none -d $f $f.scr >/dev/null; done
=> load hostfs - 1000 one.scr; source 1000; echo $?
100 bytes read in {*}
## Executing script at 00001000
x
syntax error
0
=> load hostfs - 1000 two.scr; source 1000; echo $?
93 bytes read in {*}
## Executing script at 00001000
syntax error
1

=== setexpr computes, formats and substitutes
=> setexpr a ffffffffffffffff + 2; setexpr.b b 1ff * 2; setexpr c 7 % 4; setexpr d 12z ^ -2; echo $a $b $c $d
1 3fe 3 12
=> setexpr a fmt "%08x|%-4d|%s|%c|%%" 0x1f 10 text z; echo $a
0000001f|16 |text|z|%
=> setexpr a fmt "%.2s|%5s|%o|%#x" hello hi 8 255; echo $a
he| hi|10|0x255
=> setexpr a sub "([ab])+" "<\1>" bab; echo $a
<b>
=> setexpr a sub "(a|b)*" "<\1>" abb; printenv a
a=<\1>
=> setexpr a gsub "[0-9]+" "#" b1c22; printenv a
a=b#c#
=> setexpr a sub "x(ab)+(c)" "<\1,\2>" xababc; printenv a
a=<ab,c>
=> setexpr a sub "a.*?b" X aabab; printenv a
a=Xab
=> setexpr a sub q X abc; echo $?
0
=> mw.l 1000 00434241; setexpr.s a *1000 + DEF; setexpr.b b *1001; echo $a $b
ABCDEF 42

=== test and itest read numbers differently
=> test 010 -eq 8; echo $?; test 0x10 -eq 16; echo $?; test ff -eq 0; echo $?; test -5 -lt 1; echo $?
0
0
0
0
=> itest 010 -eq 10; echo $?; itest ff > 10; echo $?; itest.s ab < b; echo $?; itest 1 <> 1; echo $?
0
0
0
1
=> test a = b -o a = a -a ! -z x; echo $?; test ! ! a = a; echo $?; test a; echo $?; test ""; echo $?
0
0
0
1
=> [ a = a ]; echo $?; test abc =~ ^a.c$; echo $?; test abc =~ ^b; echo $?
0
0
1

=== defaults, quotes and the second parse
=> setenv q '"u  v" w'; echo $q; echo "$q"; for i in $q; do echo [$i]; done
u  v w
"u  v" w
[u]

[v]

[w]
=> echo ${n:-d} ${n:+p} ${q:+p}. ${n:=f}; echo $n
d p . f
f
=> setenv s 'a;b#c'; echo $s '$s' \$s x#y #z
a;b#c $s $s x#y
=> setenv r 'echo r; exit 2; echo no'; run r r; echo $?
r
2
=> false || true && echo skipped; true || false && echo skipped; echo $?
skipped
0

=== an empty assignment deletes a local variable
=> b=1; b=; c=$nosuch; showvar b c; echo $?; showvar
## Error: "b" not defined
## Error: "c" not defined
2
HUSH_VERSION=0.01
