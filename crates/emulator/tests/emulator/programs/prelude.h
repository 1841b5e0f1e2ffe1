/* What every test program in C starts with. The test supplies test(). */

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;

#define REG(address) (*(volatile u32 *)(address))
#define ROM(address, ...) ((u32 (*)())(address))(__VA_ARGS__)
#define RSR(name) ({ u32 value; __asm__ volatile("rsr." #name " %0" : "=r"(value)); value; })
#define WSR(name, value) __asm__ volatile("wsr." #name " %0; rsync" : : "r"(value) : "memory")
#define WAITI() __asm__ volatile("waiti 0" : : : "memory")

#define delay_us(time) ROM(0x40002ECC, time)
#define attach(number, handler) (ROM(0x40000F88, number, handler, 0), ROM(0x40000FA8, 1 << (number)))
#define reset_reason() ROM(0x400025E0)
#define flash_read(offset, to, length) ROM(0x40004B1C, offset, to, length)
#define flash_write(offset, from, length) ROM(0x40004A4C, offset, from, length)
#define flash_erase(sector) ROM(0x40004A00, sector)

#define UART_FIFO REG(0x60000000)
#define UART_INT_RAW REG(0x60000004)
#define UART_INT_ENA REG(0x6000000C)
#define UART_INT_CLR REG(0x60000010)
#define UART_CLKDIV REG(0x60000014)
#define UART_RX_COUNT (REG(0x6000001C) & 0xFF)
#define UART_TX_COUNT (REG(0x6000001C) >> 16 & 0xFF)
#define UART_CONF1 REG(0x60000024)
#define SPI_CMD REG(0x60000100)
#define SPI_CLOCK REG(0x60000118)
#define SPI_USER REG(0x6000011C)
#define SPI_SLAVE REG(0x60000130)
#define SPI_W0 REG(0x60000140)
#define DC REG(0x60000768)

static void semihost(u32 call, u32 first, u32 second, u32 third) {
    register u32 a2 __asm__("a2") = call, a3 __asm__("a3") = first;
    register u32 a4 __asm__("a4") = second, a5 __asm__("a5") = third;
    __asm__ volatile("simcall" : "+r"(a2), "+r"(a3) : "r"(a4), "r"(a5) : "memory");
}

/* Hands a word to the test, bypassing the UART. */
static void report(u32 word) { semihost(4, 1, (u32)&word, 4); }

/* Lets the ROM's banner finish, then corrects the PLL. */
static void run_at_80_mhz(void) {
    delay_us(200);
    ROM(0x400072D8, 103, 4, 1, 0x88);
    ROM(0x400072D8, 103, 4, 2, 0x91);
}

static void spi_start(u32 word, u32 bytes) {
    REG(0x60000120) = (8 * bytes - 1) << 17;
    SPI_W0 = word;
    SPI_CMD = 1 << 18;
}

static void spi_wait(void) { while (SPI_CMD & 1 << 18) {} }

static void command(u8 code, u32 parameters, u32 count) {
    DC = 0, spi_start(code, 1), spi_wait();
    if (count) DC = 1, spi_start(parameters, count), spi_wait();
}

/* HSPI at 26.67 MHz with hardware CS, DC on GPIO16, and the wait that the panel's reset needs. */
static void wire_panel(void) {
    run_at_80_mhz();
    REG(0x60000808) = REG(0x6000080C) = REG(0x60000810) = 0x20;
    REG(0x600007A0) = 1, REG(0x60000790) = 0, REG(0x60000774) = 1;
    SPI_USER = 0x08000070, SPI_CLOCK = 0x2002;
    delay_us(120000);
}

/* Wakes the panel and makes its first two pixels red and green. */
static void draw(void) {
    command(0x11, 0, 0);
    delay_us(120000);
    command(0x3A, 0x05, 1), command(0x36, 0x68, 1), command(0x29, 0, 0);
    command(0x2A, 159 << 24, 4), command(0x2B, 103 << 24 | 24 << 8, 4);
    command(0x2C, 0xE00700F8, 4);
}

__attribute__((noinline)) void test(void);

void start(void) {
    test();
    semihost(1, 0, 0, 0);
}
