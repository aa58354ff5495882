/* lgamma as C has it, with no signgam. */
#include <math.h>

double lgamma(double value)
{
    int sign;
    return lgamma_r(value, &sign);
}

float lgammaf(float value)
{
    int sign;
    return lgammaf_r(value, &sign);
}
