/* Greets on the UART, prints the timer's count, lights the LEDs and the dimmer, and then echoes. */
#include "soc.h"

#define REGISTER(device, field) (*(volatile unsigned *)(device##_BASE + device##_##field##_OFFSET))

static void put(unsigned byte)
{
    while (!(REGISTER(UART, READY) & UART_READY_MASK))
        continue;
    REGISTER(UART, SEND) = byte;
}

static void print(const char *text)
{
    while (*text)
        put((unsigned char)*text++);
}

static void print_hex(unsigned number)
{
    for (int shift = 28; shift >= 0; shift -= 4)
        put((unsigned char)"0123456789abcdef"[number >> shift & 15]);
}

__attribute__((used)) static void run(void)
{
    print("Hello from Gemini at cycle ");
    print_hex(REGISTER(TIMER, COUNT));
    print("\n");
    REGISTER(DIMMER, DUTY) = 64;
    for (;;) {
        REGISTER(GPIO, LEDS) = 0xa0 | REGISTER(GPIO, BUTTONS);
        if (REGISTER(UART, ARRIVED) & UART_ARRIVED_MASK) {
            REGISTER(UART, ARRIVED) = UART_ARRIVED_MASK;
            put(REGISTER(UART, RECEIVED));
        }
    }
}

/* The processor starts here, at address 0. The stack grows down from the end of the RAM. */
__attribute__((naked, section(".start"))) void start(void)
{
    __asm__("li sp, %0\n fence.i\n j run" ::"i"(RAM_BASE + RAM_SIZE));
}
