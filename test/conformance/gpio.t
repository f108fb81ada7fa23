=== gpio status
=> gpio status; echo $?
0
=> gpio set a5; gpio input A6; gpio set a019
gpio: pin a5 (gpio {*}) value is 1
gpio: pin A6 (gpio {*}) value is 0
gpio: pin a019 (gpio {*}) value is 1
=> led status on; button recovery
off
=> gpio status
Bank a:
a1: output: 1 [x] status.gpios
a3: input: 0 [x] recovery.gpios
=> gpio set a1; echo $?
gpio: pin a1 (gpio {*}) value is 1
0
=> gpio input a3; echo $?
gpio: pin a3 (gpio {*}) value is 0
0
=> gpio input a5; echo $?
gpio: pin a5 (gpio {*}) value is 1
1
=> gpio read v a5; echo $? $v
gpio: pin a5 (gpio {*}) value is 1
0 1
=> gpio set a9; gpio read v a9; echo $? $v
gpio: pin a9 (gpio {*}) value is 1
gpio: pin a9 (gpio {*}) value is 1
0 1
=> gpio toggle a10; echo $?
gpio: pin a10 (gpio {*}) value is 1
0
=> gpio toggle a10; echo $?
gpio: pin a10 (gpio {*}) value is 0
0
=> gpio set a20; echo $?
GPIO: 'a20' not found
Command 'gpio' failed: Error -22
1
=> gpio set a; echo $?
GPIO: 'a' not found
Command 'gpio' failed: Error -22
1
=> gpio set a5x; echo $?
GPIO: 'a5x' not found
Command 'gpio' failed: Error -22
1
=> gpio set status.gpios; echo $?
gpio: pin status.gpios (gpio {*}) value is 1
0
=> gpio s a5; echo $?
gpio: pin a5 (gpio {*}) value is 1
0
=> gpio se a5; echo $?
gpio: pin a5 (gpio {*}) value is 1
0
=> gpio sx a5; echo $?
gpio: pin a5 (gpio {*}) value is 1
0
=> gpio clear a1; led status
gpio: pin a1 (gpio {*}) value is 0
LED 'status': off
=> gpio set a3; button recovery; echo $?
gpio: pin a3 (gpio {*}) value is 1
on
0
=> gpio status
Bank a:
a1: output: 0 [x] status.gpios
a3: output: 1 [x] recovery.gpios

=== leds
=> led nosuch; echo $?
LED 'nosuch' not found (err=-19)
1
=> led status; led list
LED 'status': off
status          off
=> led status blink 1000; echo $?
LED 'status' operation failed (err=-38)
1
=> led status; led list
LED 'status': off
status          off
=> led status on; led status
LED 'status': on
=> led status bogus; echo $?
0
=> led status blink; echo $?
{...}
Usage:
{...}
=> led l; echo $?
LED 'l' not found (err=-19)
1
=> led status off extra; echo $?
0
=> button nosuch; echo $?
Button 'nosuch' not found (err=-19)
1
=> button list
recovery        <inactive>
=> button recovery; button list; echo $?
off
recovery        off
0

=== more lines
$ dtc -q -O dts board.dtb > more.dts
$ echo '/ { b: gpios@1 { compatible = "sandbox,gpio"; gpio-controller; #gpio-cells = <2>; gpio-bank-name = "b"; sandbox,gpio-count = <6>; gpio-line-names = "l0", "l1", "l2", "l3", "l4", "wp"; hog { gpio-hog; gpios = <4 0>; output-high; line-name = "power"; }; };' >> more.dts
$ echo 'leds { low { gpios = <&b 0 1>; default-state = "on"; label = "low"; }; plain { gpios = <&b 1 0>; }; }; buttons { low { gpios = <&b 2 1>; label = "low"; linux,code = <1>; }; pulled { gpios = <&b 3 0x11>; label = "pulled"; linux,code = <2>; };  }; };' >> more.dts
$ dtc -q -o board.dtb more.dts
=> gpio status
Bank b:
b0: output: 0 [x] low.gpios
b4: output: 1 [x] power.gpio-hog
=> led list; button list
status          <inactive>
low             on
plain           <inactive>
recovery        <inactive>
low             <inactive>
pulled          <inactive>
=> led low; led plain; button pulled
LED 'low': on
LED 'plain': off
off
=> gpio status
Bank b:
b0: output: 0 [x] low.gpios
b1: output: 0 [x] plain.gpios
b3: input: 1 [x] pulled.gpios
b4: output: 1 [x] power.gpio-hog
=> gpio input wp; gpio input power; gpio input b5; echo $?
gpio: pin wp (gpio {*}) value is 0
GPIO: 'power' not found
Command 'gpio' failed: Error -22
gpio: pin b5 (gpio {*}) value is 0
0
=> gpio re w a5; echo $?; gpio rea w a5; gpio inp a5; gpio x a5; gpio set
gpio: pin a5 (gpio {*}) value is 0
0
gpio: pin a5 (gpio {*}) value is 0
gpio: pin a5 (gpio {*}) value is 0
{...}
Usage:
{...}

=== a button's label is found in any letter case, and an LED's is not
=> button RECOVERY; led STATUS; echo $?
off
LED 'STATUS' not found (err=-19)
1
