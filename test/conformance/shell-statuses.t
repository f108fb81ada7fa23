=== exit with a variable leaves only its own second parse
=> setenv code 3; setenv s 'exit $code; echo went on $?'; run s; echo $?
went on 3
0
=> setenv s 'exit ${code}'; run s; echo $?
1
=> setenv s 'if true; then exit $code; echo in $?; fi; echo after'; run s; echo $?
in 3
after
0
=> setenv s 'exit $code || echo failed; exit 3; echo no'; run s; echo $?
failed
3
=> setenv code 0; setenv s 'false; exit $code && echo succeeded'; run s; echo $?
succeeded
0

=== exit inside a block
=> setenv s 'if true; then exit 3; fi; echo no'; run s; echo $?
0
=> setenv s 'if false; then true; else exit 3; fi; echo no'; run s; echo $?
0
=> setenv s 'if exit 3; then echo no; else echo nor; fi; echo no'; run s; echo $?
0
=> setenv s 'for i in 1 2; do echo $i; exit 3; done; echo no'; run s; echo $?
1
0
=> setenv n 0; setenv s 'while itest $n < 2; do setexpr n $n + 1; exit 3; done; echo no'; run s; echo $? $n
0 1
=> setenv s 'while exit 3; do echo no; done; echo nor'; run s; echo $?
0

=== exit after a command that takes time
=> setenv s 'sleep 0.01; exit 4; echo no'; run s; echo $?
4
=> setenv s 'sleep 0.01 || echo no; sleep 0.01 && echo yes'; run s; echo $?
yes
0
=> setenv s 'for i in 1; do false; done && echo no; echo $?'; run s
1

=== the status of a block
=> if false; then true; fi; echo $?
1
=> if true; then false; fi; echo $?
1
=> if false; then true; else false; fi; echo $?
1
=> if false; then false; else true; fi; echo $?
0
=> if false; then true; elif false; then true; fi; echo $?
1
=> if true; then false; elif true; then echo no; else echo nor; fi; echo $?
1
=> for i in a b; do test $i = a; done; echo $?
1
=> for i in a b; do test $i = b; done; echo $?
0
=> while false; do true; done; echo $?
1
=> until true; do false; done; echo $?
0

=== the status of a script
=> setenv bad false; setenv good 'echo good'
=> run bad good; echo $?
1
=> run good bad; echo $?
good
1
=> run nosuch good; echo $?
## Error: "nosuch" not defined
1
=> setenv s 'false; true'; run s; echo $?
0
=> setenv s 'true; false'; run s; echo $?
1
=> setenv s 'false; exit'; run s; echo $?
0
=> setenv s 'exit 2'; run s && echo no; run s || echo failed
failed
=> setenv s 'run bad'; if run s; then echo no; else echo failed; fi
failed

=== the status of what cannot run
=> nosuch; echo $?
Unknown command 'nosuch' - try 'help'
1
=> nosuch && echo no; nosuch || echo failed
Unknown command 'nosuch' - try 'help'
Unknown command 'nosuch' - try 'help'
failed
=> setenv c 'true;true'; $c; echo $?
Unknown command 'true;true' - try 'help' or use 'run' command
4294967295
=> setenv c 'true;true'; $c || echo failed
Unknown command 'true;true' - try 'help' or use 'run' command
failed
=> false; $unset; echo $?
1
=> false; a=1; echo $?
0

=== time keeps the status of its command
=> time echo hello; echo $?
hello

time: {*} seconds
0
=> time false; echo $?

time: {*} seconds
1
=> time nosuch; echo $?
Unknown command 'nosuch' - try 'help'

time: {*} seconds
1
=> time; echo $?
{...}
Usage:
{...}
