//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Costs fill four registers. Y0-Y3 become the label's Ride, and Y4-Y7 its Best.

// LABEL points reg at the label whose index is at addr. SI holds the labels.
#define LABEL(addr, reg) \
	MOVLQSX addr, reg; \
	SHLQ    $8, reg;   \
	ADDQ    SI, reg

// SUM sets Y4-Y7 to the costs at off(reg) plus Y15.
#define SUM(off, reg) \
	VPADDUSW (off+0)(reg), Y15, Y4;  \
	VPADDUSW (off+32)(reg), Y15, Y5; \
	VPADDUSW (off+64)(reg), Y15, Y6; \
	VPADDUSW (off+96)(reg), Y15, Y7

// SAME sets Y8-Y11 to the lanes in which a-d equal the costs at off(reg).
#define SAME(off, reg, a, b, c, d) \
	VPCMPEQW (off+0)(reg), a, Y8;   \
	VPCMPEQW (off+32)(reg), b, Y9;  \
	VPCMPEQW (off+64)(reg), c, Y10; \
	VPCMPEQW (off+96)(reg), d, Y11

// TIES sets Y8-Y11 to the lanes in which Y0-Y3 equal Y4-Y7.
#define TIES \
	VPCMPEQW Y0, Y4, Y8;  \
	VPCMPEQW Y1, Y5, Y9;  \
	VPCMPEQW Y2, Y6, Y10; \
	VPCMPEQW Y3, Y7, Y11

// LOWER brings a-d down to e-h.
#define LOWER(a, b, c, d, e, f, g, h) \
	VPMINUW e, a, a; \
	VPMINUW f, b, b; \
	VPMINUW g, c, c; \
	VPMINUW h, d, d

// MASK gathers Y8-Y11 into one bit a lane, in AX.
#define MASK \
	VPACKSSWB Y9, Y8, Y8;      \
	VPACKSSWB Y11, Y10, Y10;   \
	VPERMQ    $0xD8, Y8, Y8;   \
	VPERMQ    $0xD8, Y10, Y10; \
	VPMOVMSKB Y8, AX;          \
	VPMOVMSKB Y10, DX;         \
	SHLQ      $32, DX;         \
	ORQ       DX, AX

// REPLACE moves 32 bytes from the label at BX to the one at CX, and puts y in their place.
#define REPLACE(off, y) \
	VMOVDQU off(BX), Y8; \
	VMOVDQU Y8, off(CX); \
	VMOVDQU y, off(BX)

// func relaxAVX2(h *Hop)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-8
	MOVQ h+0(FP), DI
	MOVQ Hop_Labels(DI), SI

	// Leaving the vehicle: finish, or change.
	MOVQ    Hop_Finish(DI), AX
	VMOVDQU 0(AX), Y0
	VMOVDQU 32(AX), Y1
	VMOVDQU 64(AX), Y2
	VMOVDQU 96(AX), Y3
	MOVQ    Hop_Changes(DI), BX
	MOVQ    (Hop_Changes+8)(DI), CX
	TESTQ   CX, CX
	JZ      aboard

change:
	LABEL(Option_Departure(BX), AX)
	VPBROADCASTW Option_Wait(BX), Y15
	SUM(Label_Best, AX)
	LOWER(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	ADDQ         $Option__size, BX
	DECQ         CX
	JNZ          change

aboard:
	LABEL(Hop_Next(DI), AX)
	VPBROADCASTW Hop_Dwell(DI), Y15
	SUM(Label_Ride, AX)
	LOWER(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	TIES
	MASK
	MOVQ         AX, Hop_Stay(DI)

	VPBROADCASTW Hop_Travel(DI), Y15
	VPADDUSW     Y15, Y0, Y0
	VPADDUSW     Y15, Y1, Y1
	VPADDUSW     Y15, Y2, Y2
	VPADDUSW     Y15, Y3, Y3

	// At the stop: board, or wait for a later departure.
	LABEL(Hop_Later(DI), AX)
	VPBROADCASTW Hop_Gap(DI), Y15
	SUM(Label_Best, AX)
	LOWER(Y4, Y5, Y6, Y7, Y0, Y1, Y2, Y3)
	TIES
	MASK
	MOVQ         AX, Hop_Own(DI)

	// What changed.
	LABEL(Hop_Self(DI), BX)
	SAME(Label_Best, BX, Y4, Y5, Y6, Y7)
	MASK
	NOTQ      AX
	MOVQ      AX, Hop_BestChanged(DI)
	SAME(Label_Ride, BX, Y0, Y1, Y2, Y3)
	VPAND     Y9, Y8, Y8
	VPAND     Y11, Y10, Y10
	VPAND     Y10, Y8, Y8
	VPMOVMSKB Y8, DX
	XORL      $-1, DX
	SETNE     Hop_RideChanged(DI)
	ORQ       DX, AX
	JZ        done

	MOVQ Hop_Saved(DI), CX
	REPLACE(0, Y0)
	REPLACE(32, Y1)
	REPLACE(64, Y2)
	REPLACE(96, Y3)
	REPLACE(128, Y4)
	REPLACE(160, Y5)
	REPLACE(192, Y6)
	REPLACE(224, Y7)

done:
	VZEROUPPER
	RET

// func asCheapAVX2(current, one, other *Costs, plus uint16) Mask
TEXT ·asCheapAVX2(SB), NOSPLIT, $0-40
	MOVQ         current+0(FP), BX
	MOVQ         one+8(FP), AX
	MOVQ         other+16(FP), CX
	MOVWLZX      plus+24(FP), DX
	VMOVD        DX, X15
	VPBROADCASTW X15, Y15
	SUM(0, AX)
	VPADDUSW     0(CX), Y15, Y0
	VPADDUSW     32(CX), Y15, Y1
	VPADDUSW     64(CX), Y15, Y2
	VPADDUSW     96(CX), Y15, Y3
	LOWER(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	VPMINUW      0(BX), Y0, Y4
	VPMINUW      32(BX), Y1, Y5
	VPMINUW      64(BX), Y2, Y6
	VPMINUW      96(BX), Y3, Y7
	TIES
	MASK
	MOVQ         AX, ret+32(FP)
	VZEROUPPER
	RET

// func lowerAVX2(costs, other *Costs, plus uint16)
TEXT ·lowerAVX2(SB), NOSPLIT, $0-18
	MOVQ         costs+0(FP), BX
	MOVQ         other+8(FP), AX
	MOVWLZX      plus+16(FP), DX
	VMOVD        DX, X15
	VPBROADCASTW X15, Y15
	SUM(0, AX)
	LOWER(Y4, Y5, Y6, Y7, 0(BX), 32(BX), 64(BX), 96(BX))
	VMOVDQU      Y4, 0(BX)
	VMOVDQU      Y5, 32(BX)
	VMOVDQU      Y6, 64(BX)
	VMOVDQU      Y7, 96(BX)
	VZEROUPPER
	RET

// func prefetch(p unsafe.Pointer)
TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVQ       p+0(FP), AX
	PREFETCHT0 (AX)
	PREFETCHT0 64(AX)
	RET

// STORE writes a-d to the costs at off(reg).
#define STORE(a, b, c, d, off, reg) \
	VMOVDQU a, (off+0)(reg);  \
	VMOVDQU b, (off+32)(reg); \
	VMOVDQU c, (off+64)(reg); \
	VMOVDQU d, (off+96)(reg)

// func sweepAVX2(s *Step)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-8
	MOVQ         s+0(FP), DI
	MOVQ         Step_Labels(DI), SI
	MOVQ         Step_Finish(DI), R8
	MOVQ         (Step_Finish+8)(DI), R9
	MOVQ         Step_Stay(DI), R10
	VPBROADCASTW Step_Travel(DI), Y12
	TESTQ        R9, R9
	JZ           swept

block:
	VMOVDQU 0(R8), Y0
	VMOVDQU 32(R8), Y1
	VMOVDQU 64(R8), Y2
	VMOVDQU 96(R8), Y3
	MOVQ    Step_Changes(DI), BX
	MOVQ    (Step_Changes+8)(DI), CX
	TESTQ   CX, CX
	JZ      ride

option:
	LABEL(Option_Departure(BX), AX)
	VPBROADCASTW Option_Wait(BX), Y15
	SUM(Label_Best, AX)
	LOWER(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	ADDQ         $Option__size, BX
	DECQ         CX
	JNZ          option

ride:
	LABEL(Step_Next(DI), AX)
	VPBROADCASTW Step_Dwell(DI), Y15
	SUM(Label_Ride, AX)
	LOWER(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	TIES
	MASK
	MOVQ         AX, (R10)

	VPADDUSW Y12, Y0, Y0
	VPADDUSW Y12, Y1, Y1
	VPADDUSW Y12, Y2, Y2
	VPADDUSW Y12, Y3, Y3

	LABEL(Step_Later(DI), AX)
	VPBROADCASTW Step_Gap(DI), Y15
	SUM(Label_Best, AX)
	LOWER(Y4, Y5, Y6, Y7, Y0, Y1, Y2, Y3)
	LABEL(Step_Self(DI), AX)
	STORE(Y0, Y1, Y2, Y3, Label_Ride, AX)
	STORE(Y4, Y5, Y6, Y7, Label_Best, AX)

	ADDQ $Label__size, SI
	ADDQ $Label_Best, R8 // the size of Costs
	ADDQ $8, R10
	DECQ R9
	JNZ  block

swept:
	VZEROUPPER
	RET
